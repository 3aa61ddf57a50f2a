"""Copies a store's large arrays by parallel HDF5, with the same chunks and filters, and prints the time as JSON.

Run it under mpirun with the system's Python, which has Debian's python3-h5py-mpi:  parallel_hdf5.py STORE OUT
"""

import json
import sys
import time

import h5py
from mpi4py import MPI


def main() -> None:
    world = MPI.COMM_WORLD
    with h5py.File(sys.argv[1]) as store:
        arrays = {name: array for name, array in store.items() if array.ndim > 2}
        # Each rank takes a band of whole tiles.
        rows = store["lat"].size
        edges = [min(rows, (rows + 3) // 4 * rank // world.size * 4) for rank in (world.rank, world.rank + 1)]
        band = (..., slice(*edges), slice(None))
        parts = {name: (array.shape, array.chunks, array[band]) for name, array in arrays.items()}
    world.barrier()
    start = time.perf_counter()
    with h5py.File(sys.argv[2], "w", driver="mpio", comm=world, libver="v110") as out:
        for name, (shape, chunks, values) in parts.items():
            filters = {"shuffle": True, "compression": "gzip", "compression_opts": 1, "fletcher32": True}
            array = out.create_dataset(name, shape, "f4", chunks=chunks, **filters)
            with array.collective:
                array[band] = values
    if world.rank == 0:
        print(json.dumps({"seconds": time.perf_counter() - start, "hdf5": h5py.version.hdf5_version}))


if __name__ == "__main__":
    main()
