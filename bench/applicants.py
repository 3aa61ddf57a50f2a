"""A cold `sunlift size`, and `sunlift batch` on made-up applicants scattered over a store."""

import random
import statistics
import tempfile
from pathlib import Path

import xarray as xr

from bench.measure import PROGRAM, Results, timed

CROPS = ["wheat", "paddy", "cotton", "potato", "tomato", "mustard", "groundnut", "onion"]


def cells_with_data(store: Path) -> list[tuple[float, float]]:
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


def measure(store: Path) -> Results:
    cells = cells_with_data(store)
    lat, lon = cells[len(cells) // 2]
    farm = ["--lat", lat, "--lon", lon, "--crop", "wheat", "--area", "1 ha", "--planting", "11-15"]
    size = ["size", "--store", store, *farm, "--method", "drip", "--depth", 30]
    runs = [(timed(PROGRAM, "--version").seconds, timed(PROGRAM, *size).seconds) for _ in range(21)]
    version_s, size_s = (statistics.median(times) for times in zip(*runs, strict=True))
    results: Results = {"cold_size": {"seconds": size_s, "version_seconds": version_s, "ratio": size_s / version_s}}

    with tempfile.TemporaryDirectory() as folder:
        sites, sized = Path(folder, "sites.csv"), Path(folder, "sized.csv")
        for name, count, days in [
            ("batch_100k", 100_000, [1, 15]),
            ("batch_100k_any_date", 100_000, list(range(1, 29))),
            ("batch_1m", 1_000_000, [1, 15]),
        ]:
            write_list(sites, count, cells, days)
            run = timed(PROGRAM, "batch", sites, "--store", store, "-o", sized, removing=sized)
            if "With errors: 0." not in run.output:
                raise SystemExit(f"Some applicants were not sized: {run.output}")
            results[name] = {"seconds": run.seconds, "peak_mb": run.peak_mb}
    return results
