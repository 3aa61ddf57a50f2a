"""Times a cold `sunlift size`, and `sunlift batch` on made-up applicants scattered over a store.

Usage: python bench/applicants.py PROGRAM STORE.nc
"""

import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import xarray as xr

CROPS = ["wheat", "paddy", "cotton", "potato", "tomato", "mustard", "groundnut", "onion"]


def timed(*command: object) -> tuple[float, float]:
    """Seconds of wall-clock and of CPU time."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, capture_output=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def cells_with_data(store: str) -> list[tuple[float, float]]:
    with xr.open_dataset(store) as data:
        return [(float(lat), float(lon)) for lat, lon in data["et0"].isel(time=0).to_series().dropna().index]


def write_list(path: Path, count: int, cells: list[tuple[float, float]], days: list[int]) -> None:
    pick = random.Random(1)
    with path.open("w") as file:
        file.write("id,lat,lon,crop,area,planting,method,source,depth_m\n")
        for site in range(count):
            lat, lon = (degrees + pick.uniform(-0.04, 0.04) for degrees in pick.choice(cells))
            file.write(
                f"A{site},{lat:.4f},{lon:.4f},{pick.choice(CROPS)},{pick.uniform(0.2, 3):.2f} acre,"
                f"{pick.randint(1, 12):02}-{pick.choice(days):02},{pick.choice(['surface', 'sprinkler', 'drip'])},"
                f"{pick.choice(['tube_well', 'open_well'])},{pick.randint(3, 70)}\n"
            )


def main(program: str, store: str) -> None:
    cells = cells_with_data(store)
    lat, lon = cells[len(cells) // 2]
    farm = ["--lat", lat, "--lon", lon, "--crop", "wheat", "--area", "1 ha", "--planting", "11-15"]
    size = ["size", "--store", store, *farm, "--method", "drip", "--depth", 30]
    runs = [(timed(program, "--version"), timed(program, *size)) for _ in range(21)]
    for clock, name in enumerate(["wall", "CPU"]):
        version_s, size_s = (statistics.median(run[which][clock] for run in runs) for which in (0, 1))
        print(f"cold size, {name}: {size_s * 1000:.0f} ms, {size_s / version_s:.2f} times --version")

    with tempfile.TemporaryDirectory() as folder:
        sites, sized = Path(folder, "sites.csv"), Path(folder, "sized.csv")
        for count, dates, days in [
            (100_000, "stored dates", [1, 15]),
            (100_000, "any date", list(range(1, 29))),
            (1_000_000, "stored dates", [1, 15]),
        ]:
            write_list(sites, count, cells, days)
            wall, cpu = timed(program, "batch", sites, "--store", store, "-o", sized)
            assert ",error," not in sized.read_text()
            print(f"batch of {count:,}, {dates}: {wall:.2f} s wall, {cpu:.2f} s CPU")
    print(f"most memory: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
