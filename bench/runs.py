"""Whole runs: beside the first release, on more cores, and projected to machines that are not at hand."""

import json
import math
import os
import shlex
import statistics
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import xarray as xr

from bench.inputs import Job
from bench.measure import BUILD, PROGRAM, Results, require, spread, target, timed

FIRST_RELEASE = BUILD.parent / "ee6500d/build/sunlift"
FINEST = "--set=resolution_deg=0.1"
PHYSICS = ("et0", "balance", "etir")
# On one node Open MPI need not search for a network.
MPIRUN = ("mpirun", "--allow-run-as-root", "--bind-to", "none", "--mca", "pml", "ob1", "--mca", "btl", "self,vader")


def simulate(
    job: Job, *options: object, repeats: int = 1, launcher: tuple[object, ...] = (), program: Path = PROGRAM
) -> Results:
    out = job.store.with_name("timed.nc")
    command = (*launcher, program, "simulate", job.config, "-o", out, "--json", *options)
    run = timed(*command, repeats=repeats, removing=out)
    out.unlink()
    info = json.loads(run.output)
    profile = info.get("profile", {})
    # The first release's own measure of the limit takes about 15 ms.
    seconds = run.seconds - (profile.get("seconds_measuring_peak", 0.015) if profile else 0)
    times = {"seconds": seconds, "peak_mb": run.peak_mb}
    if repeats == 1:
        times["start_and_exit"] = seconds - info["run"]["seconds"]
    counts = {"cells": info["cells_with_data"], "tiles": info["run"]["tiles"], "crop_days": info["run"]["crop_days"]}
    return {**times, **counts, "store_mb": info["bytes"] / 1e6, **profile}


def by_land(job: Job) -> dict[str, Job]:
    """The job with the built-in outline, and with its own files of land if it has any. Those need GDAL."""
    weather, _, land = job.config.read_text().partition("[land]\n")
    built_in = replace(job, config=job.config.with_name("built_in.toml"))
    built_in.config.write_text(weather)
    return {"built-in land": built_in} | ({"land from files": job} if land else {})


def stages_of(run: Results) -> dict[str, float]:
    stages: dict[str, float] = {"start and exit": run["start_and_exit"], **run["stage_seconds"]}
    return stages | {"other": run["seconds"] - sum(stages.values())}


def median_stages(runs: Sequence[Results]) -> dict[str, float]:
    return {stage: statistics.median(stages_of(run)[stage] for run in runs) for stage in stages_of(runs[0])}


def ratios(pairs: Sequence[Sequence[Results]], figure: Callable[[Results], float]) -> list[float]:
    return [figure(first) / figure(second) for first, second in pairs]


def beside_first_release(job: Job) -> Results:
    old_store = job.store.with_name("first.nc")
    timed(FIRST_RELEASE, "simulate", job.config, "-o", old_store)
    timed(PROGRAM, "simulate", job.config, "-o", job.store.with_name("now.nc"))
    with xr.open_dataset(old_store) as old, xr.open_dataset(job.store.with_name("now.nc")) as new:
        # The built-in outline has been redrawn since, so only cells that both have are compared.
        require(bool(abs(old.rzwb_net - new.rzwb_net).max() == 0), "the first release's balance")

    def pairs(*options: str) -> list[list[Results]]:
        return [[simulate(job, *options, program=program) for program in (FIRST_RELEASE, PROGRAM)] for _ in range(9)]

    whole, single = pairs(), pairs("--threads=1", "--profile")
    rest = ratios(single, lambda run: run["seconds"] - sum(run["stage_seconds"][stage] for stage in PHYSICS))
    return {
        "seconds": {name: spread([pair[i]["seconds"] for pair in whole]) for i, name in enumerate(("first", "now"))},
        "one thread": {name: median_stages([pair[i] for pair in single]) for i, name in enumerate(("first", "now"))},
        "share of the limit in the run": spread([new["share_of_peak_in_run"] for _, new in single]),
        "targets": {
            "times as fast, at least 1.5": target(ratios(whole, lambda run: run["seconds"]), least=1.5),
            "share of the time that was not physics, at most 0.5": target([1 / ratio for ratio in rest], most=0.5),
            "store's size, at most 1.15": target(
                [1 / x for x in ratios(whole, lambda run: run["store_mb"])], most=1.15
            ),
            "balance's share of the limit, at least 0.5": target(
                [new["share_of_peak"] for _, new in single], least=0.5
            ),
        },
    }


def first_release(job: Job) -> Results:
    """The two programs take turns on one config. Each ratio is that of a pair."""
    results = {name: beside_first_release(own) for name, own in by_land(job).items()}
    farm = shlex.split("--lat 25.6 --lon 85.1 --crop wheat --area 2acre --planting 11-15 --method drip --depth 20")
    command = ("size", "--store", job.store, *farm)
    sizings = [[timed(program, *command).seconds for program in (FIRST_RELEASE, PROGRAM)] for _ in range(31)]
    return results | {
        "a cold sizing": {
            "seconds": {name: spread([pair[i] for pair in sizings]) for i, name in enumerate(("first", "now"))},
            "times as fast, at least 3": target([old / new for old, new in sizings], least=3),
        }
    }


def serial_seconds(stages: dict[str, float]) -> float:
    """Parts of these do run in parallel, so this errs on the high side."""
    return stages["start and exit"] + stages["prepare"] + stages["finish"]


def projection(stages: dict[str, float], tiles: int, nodes: int) -> Results:
    """For nodes of 128 cores like these. A tile is never split, and a process reads NetCDF on one thread."""
    serial = serial_seconds(stages)
    per_tile = (sum(stages.values()) - serial) / tiles
    shared = max(math.ceil(tiles / (128 * nodes)) * per_tile, stages["read"] / nodes)
    return {
        "seconds": serial + shared,
        "speed_up": sum(stages.values()) / (serial + shared),
        "seconds if a node writes to one file on one thread at a time": serial + max(shared, stages["write"] / nodes),
    }


def seconds_a_run(job: Job, kind: str, count: int) -> float:
    if kind != "separate runs":
        launcher, threads = ((*MPIRUN, "-n", count), 1) if kind == "ranks" else ((), count)
        return float(simulate(job, FINEST, f"--threads={threads}", launcher=launcher)["seconds"])
    copies = [replace(job, store=job.store.parent / f"copy{i}" / job.store.name) for i in range(count)]
    with ThreadPoolExecutor(count) as pool:
        runs = pool.map(lambda copy: simulate(copy, FINEST, "--threads=1"), copies)
    return statistics.fmean(run["seconds"] for run in runs) / count


def scaling(job: Job) -> Results:
    """The 0.1° run. As many separate runs at once share nothing but the machine, so they show what it allows."""
    results: Results = {}
    for name, own in by_land(job).items():
        runs = [simulate(own, FINEST, "--threads=1", "--profile") for _ in range(3)]
        stages = median_stages(runs)
        shares = [serial_seconds(stages_of(run)) / run["seconds"] for run in runs]
        results[name] = {
            "one thread": stages,
            "store_mb": runs[0]["store_mb"],
            "serial share, at most 0.01": target(shares, most=0.01),
            "a projection, not a measurement": {
                f"{n} × 128 cores": projection(stages, runs[0]["tiles"], n) for n in (1, 16)
            },
        }
    cores = len(os.sched_getaffinity(0))
    turns = [
        {kind: seconds_a_run(job, kind, cores) for kind in ("threads", "separate runs", "ranks")} for _ in range(5)
    ]
    results[f"seconds a run on {cores} cores"] = {kind: spread([turn[kind] for turn in turns]) for kind in turns[0]}
    for kind in "threads", "ranks":
        shares = [turn["separate runs"] / turn[kind] for turn in turns]
        results[f"{kind}' share of the separate runs' speed, at least 0.9"] = target(shares, least=0.9)
    return results


def parallel_hdf5(job: Job) -> Results:
    """Why the store is not written through HDF5: two ranks write the national arrays by its collective call."""
    peer = Path(__file__).with_name("peers") / "parallel_hdf5.py"
    out = job.store.with_name("parallel.h5")
    theirs: Results = json.loads(timed(*MPIRUN, "-n", 2, "/usr/bin/python3", peer, job.store, out, removing=out).output)
    stages = simulate(job, "--threads=1", "--profile", launcher=(*MPIRUN, "-n", 2))["stage_seconds"]
    ours = (stages["compress"] + stages["write"]) / 2 + stages["finish"]
    return theirs | {"Sunlift's seconds": ours, "Sunlift is faster by": theirs["seconds"] / ours}
