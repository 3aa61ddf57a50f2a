"""Timing commands, and describing the machine that they run on."""

import json
import math
import os
import platform
import statistics
import subprocess
import time
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

Results = dict[str, Any]

BUILD = Path(os.environ.get("SUNLIFT_BUILD", Path(__file__).resolve().parent.parent / "build/release"))
PROGRAM = BUILD / "sunlift"


@dataclass
class Timing:
    seconds: float
    peak_mb: float
    output: str


def timed(*command: object, repeats: int = 1, removing: Path | None = None, **environment: object) -> Timing:
    """The median wall-clock time from process start to exit. `removing` is a file to delete before each run."""
    runs = []
    for _ in range(repeats):
        if removing:
            removing.unlink(missing_ok=True)
            os.sync()
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", *map(str, command)],
            capture_output=True,
            text=True,
            env=os.environ | {name: str(value) for name, value in environment.items()},
        )
        if done.returncode != 0:
            raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        runs.append(Timing(time.perf_counter() - start, int(done.stderr.split()[-1]) * 1.024e-3, done.stdout))
    return Timing(statistics.median(run.seconds for run in runs), max(run.peak_mb for run in runs), runs[-1].output)


def google_benchmark(name: str, store: Path, *options: str) -> dict[str, dict[str, float]]:
    """Each case's seconds, and its items a second if it counts any."""
    report = timed(BUILD / "bench" / name, "--benchmark_format=json", *options, SUNLIFT_STORE=store).output
    unit_seconds = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1}
    return {
        case["name"].split("/iterations")[0].removesuffix("/real_time").removesuffix("/process_time"): {
            "seconds": case["real_time"] * unit_seconds[case["time_unit"]],
            **({"per_second": case["items_per_second"]} if "items_per_second" in case else {}),
        }
        for case in json.loads(report)["benchmarks"]
    }


def spread(values: list[float]) -> Results:
    return {"median": statistics.median(values), "low": min(values), "high": max(values)}


def target(values: list[float], least: float = -math.inf, most: float = math.inf) -> Results:
    """It is met if the median is."""
    return spread(values) | {"met": least <= statistics.median(values) <= most}


def require(agrees: bool, what: str) -> None:
    if not agrees:
        raise SystemExit(f"The results disagree, so their times cannot be compared: {what}")


def machine() -> Results:
    cpu = {
        row["field"].rstrip(":"): row["data"] for row in json.loads(timed("lscpu", "-J", LC_ALL="C").output)["lscpu"]
    }
    peers = ("numpy", "xarray", "netCDF4", "numba", "refet", "pyet", "pyfao56", "aquacrop")
    return {
        "cpu": cpu["Model name"],
        "cores": len(os.sched_getaffinity(0)),
        "threads_per_core": cpu.get("Thread(s) per core"),
        "caches": {name: size for name, size in cpu.items() if name.startswith(("L1", "L2", "L3"))},
        "vector_flags": [flag for flag in cpu.get("Flags", "").split() if flag in ("avx2", "avx512f", "asimd", "sve")],
        "memory_gb": round(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9),
        "system": f"{platform.system()} {platform.release()} {platform.machine()}",
        "load_at_start": os.getloadavg()[0],
        "versions": {"sunlift": timed(PROGRAM, "--version").output.split()[-1]}
        | {p: metadata.version(p) for p in peers},
    }
