"""Making a store, and opening one."""

import errno
import fcntl
import functools
import json
import os
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import xarray as xr

from . import _engine
from ._job import job
from ._results import Result, warn_of
from ._settings import Changes, Config, FileName, settings

Store: TypeAlias = FileName | xr.Dataset
"""A store's file, or what open() or simulate() returned. The engine reads the file, not changes made in memory."""


Stores: TypeAlias = Store | Sequence[Store] | Mapping[str, Store]
"""One store, a list of them, or what ensemble() returned."""

Progress: TypeAlias = Callable[[int, int], object] | None


def _path_of(store: Store) -> bytes:
    if not isinstance(store, xr.Dataset):
        return os.fsencode(store)
    if "source" not in store.encoding:
        raise _engine.InputError("this dataset is not from a store's file. Give the result of sunlift.open().")
    return os.fsencode(store.encoding["source"])


@functools.lru_cache(maxsize=4)
def _open_version(path: bytes, _version: tuple[int, ...]) -> _engine.Store:
    return _engine.Store(path)


def engine_store(store: Store) -> _engine.Store:
    """The last few stay open with what they have read, until their file is replaced."""
    path = _path_of(store)
    _engine.note_input(path)
    try:
        status = os.stat(path)
    except OSError:
        return _engine.Store(path)
    return _open_version(path, (status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns))


def engine_stores(stores: Stores) -> _engine.Store:
    """One store, or the members of an ensemble."""
    if isinstance(stores, (str, bytes, os.PathLike, xr.Dataset)):
        return engine_store(stores)
    return _engine.Store([_path_of(store) for store in (stores.values() if isinstance(stores, Mapping) else stores)])


def _simulate(
    config: Config, output: FileName, set: Changes, threads: int | None, resume: bool, progress: Progress, several: bool
) -> list[tuple[str, bytes]]:
    if threads is not None and not 1 <= threads <= 4096:
        raise _engine.InputError(f"threads: {threads} is out of range. Give a number from 1 to 4096.")
    with job():
        run = settings(config, set, "config")
        return _engine.simulate(run, os.fsencode(output), threads or 0, resume, progress, several)


def _lacks_locks(path: FileName) -> bool:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)
    finally:
        os.close(descriptor)
    return False


def open(path: FileName) -> xr.Dataset:
    """The store's arrays, read as they are used. Raises InputError unless the file is a whole store."""
    engine_store(path)
    try:
        return xr.open_dataset(os.path.abspath(path), engine="netcdf4")
    except OSError as error:
        if not _lacks_locks(path):
            raise
        raise OSError(
            f"{os.fspath(path)}: the store is whole, but this file system has no locks, and xarray asks for one. "
            "Set HDF5_USE_FILE_LOCKING=FALSE in the environment before Python starts."
        ) from error


def simulate(
    config: Config,
    output: FileName,
    *,
    set: Changes = None,
    threads: int | None = None,
    resume: bool = False,
    progress: Progress = None,
) -> xr.Dataset:
    """Writes the store `output` and opens it. `progress` is told the tiles done and in all, on any thread."""
    _simulate(config, output, set, threads, resume, progress, several=False)
    warn_of(info(output)["weather"])
    return open(output)


def ensemble(
    config: Config,
    output: FileName,
    *,
    set: Changes = None,
    threads: int | None = None,
    resume: bool = False,
    progress: Progress = None,
) -> dict[str, str]:
    """Simulates each member of the config's `ensemble` as simulate() would. Returns the members' stores by name."""
    members = _simulate(config, output, set, threads, resume, progress, several=True)
    stores = {name: os.fsdecode(path) for name, path in members}
    for store in stores.values():
        warn_of(info(store)["weather"])
    return stores


def info(store: Store, *, verify: bool = False) -> Result:
    """Contents, provenance and data quality. With `verify`, every chunk is tested against its checksum."""
    return Result(json.loads(_engine.info(_path_of(store), verify)))
