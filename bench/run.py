"""Measures Sunlift beside its peers, on the same input in one run, and writes the figures with the hardware as JSON."""

import argparse
import json
import os
import pickle
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numba
import numpy as np
import xarray as xr

from bench import applicants, serve
from bench.inputs import Job, prepare_job, write_large_weather
from bench.measure import BUILD, PROGRAM, Results, google_benchmark, machine, require, target, timed
from bench.peers import crop_models, kernels, pipeline, reference_et
from bench.runs import FINEST, first_release, parallel_hdf5, scaling, simulate

DAILY = "--set=calendars.planting=daily"
FINER = "--set=resolution_deg=0.25"


def best_rate(items: int, work: Callable[[], object]) -> float:
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return items / min(seconds)


def one_core(job: Job) -> Results:
    """Cell-days or crop-days a second."""
    cases = google_benchmark("bench_kernels", job.store, "--benchmark_filter=^(balance|et0)/")
    rates = {name: case["per_second"] for name, case in cases.items()}
    best = [name.split("/")[1] for name in rates][1]

    numba.set_num_threads(1)
    with xr.open_dataset(job.store) as store:
        study = pipeline.prepare_study(store)
        part = store.sel(lat=slice(20, 26), lon=slice(76, 82)).load()
    cells = part.stack(cell=("lat", "lon")).transpose("cell", ...)
    tmax, tmin, et0, rain = (cells[name].values.copy() for name in ("tmax", "tmin", "et0", "rain"))
    inputs = (tmax, tmin, cells.lat.values, cells.elevation.values, study.days.dayofyear.to_numpy())
    require(np.abs(reference_et.refet_in_tiles(*inputs) - et0).max() < 0.01, "RefET")
    rates["et0/RefET"] = best_rate(et0.size, lambda: reference_et.refet_in_tiles(*inputs))
    require(bool(abs(reference_et.pyet_on_grid(part) - part.et0).max() < 0.01), "pyet")
    rates["et0/pyet"] = best_rate(et0.size, lambda: reference_et.pyet_on_grid(part))

    calendars = study.calendars(cells.soil.values[:16].astype(int))
    need = kernels.balance(et0[:16], rain[:16], *calendars)
    require(np.mean(np.abs(need - cells.rzwb_net.values[:16, 0]) < 0.1) > 0.999, "Numba's balance")
    crop_days = 16 * int(calendars[1].sum()) * calendars[4].size
    rates["balance/Numba"] = best_rate(crop_days, lambda: kernels.balance(et0[:16], rain[:16], *calendars))

    cell = part.isel(lat=-1, lon=0)
    context = {"pyfao56": crop_models.run_pyfao56(cell), "AquaCrop": crop_models.run_aquacrop(cell)}
    own_mm = float(cell.rzwb_net.sel(crop="wheat", planting="11-15").sum())
    others = ("balance/readable", "balance/Numba", "et0/readable", "et0/RefET", "et0/pyet")
    ratios = {f"{best} over {name}": rates[f"{name.split('/')[0]}/{best}"] / rates[name] for name in others}
    return {"per_second": rates, "ratios": ratios, "context": context | {"Sunlift": {"mean_irrigation_mm": own_mm}}}


def whole_run(job: Job) -> Results:
    """From process start to finished store, on two threads. Numba's compiling is done beforehand."""
    study, out = job.store.with_name("study.pickle"), job.store.with_name("peer.nc")
    with xr.open_dataset(job.store) as store:
        study.write_bytes(pickle.dumps(pipeline.prepare_study(store)))
    command = (sys.executable, "-m", "bench.peers.pipeline", job.weather, study, out)
    timed(*command, removing=out, NUMBA_NUM_THREADS=2)
    pairs = [
        (timed(*command, removing=out, NUMBA_NUM_THREADS=2), simulate(job, "--threads=2", repeats=5)) for _ in range(3)
    ]
    peer, own = sorted(pairs, key=lambda pair: pair[0].seconds / pair[1]["seconds"])[1]
    differences = {}
    with xr.open_dataset(job.store) as ours, xr.open_dataset(out) as theirs:
        for name in ("rain", "et0", "crop_et", "etir_net", "rzwb_net"):
            a, b = ours[name].values.squeeze(), theirs[name].values
            # A difference of 0.001 mm in ET0 can move a refill across the end of a month.
            near = np.sum(np.abs(a - b) < 0.1) / np.isfinite(a).sum()
            require(np.array_equal(np.isnan(a), np.isnan(b)) and near >= (0.95 if name == "rzwb_net" else 1), name)
            differences[name] = {"mean_mm": float(np.nanmean(np.abs(a - b))), "share_within_0.1_mm": float(near)}
    scalar = google_benchmark("bench_kernels", job.store, "--benchmark_filter=whole_store")["whole_store/readable"]
    stages = json.loads(peer.output)
    return {
        "sunlift": own,
        "numba_pipeline": {
            "seconds": peer.seconds,
            "peak_mb": peer.peak_mb,
            "store_mb": out.stat().st_size / 1e6,
            **stages,
        },
        "scalar_loop_seconds": scalar["seconds"],
        "ratios": {
            "over Numba, at least 25": target([a.seconds / b["seconds"] for a, b in pairs], least=25),
            "over the scalar loop": scalar["seconds"] / own["seconds"],
        },
        "differences": differences,
    }


def sizes(job: Job) -> Results:
    """Larger jobs on all cores, with their time and work as multiples of the default's."""
    large = write_large_weather(job, job.store.with_name("large"))
    cases = {"default": [], "0.25°": [FINER], "daily planting": [DAILY], "0.1°": [FINEST]}
    cases |= {f"{name}, large weather files": cases[name] + large for name in ("default", "daily planting", "0.1°")}
    results = {name: simulate(job, *options, repeats=1 if options else 3) for name, options in cases.items()}
    for result in results.values():
        result["times_the_time"] = result["seconds"] / results["default"]["seconds"]
        result["times_the_work"] = result["crop_days"] / results["default"]["crop_days"]
    return results


def lookups(job: Job) -> Results:
    names = sorted(path.name for path in (BUILD / "bench").glob("bench_*") if path.name != "bench_kernels")
    results: Results = {name.removeprefix("bench_"): google_benchmark(name, job.store) for name in names}
    return results | {"commands": applicants.measure(job.store), "server": serve.measure(job.store)}


def field(job: Job) -> Results:
    """The field preset beside the manual one, against its three targets."""
    preset = "--set=preset=field"
    pairs = [(simulate(job), simulate(job, preset)) for _ in range(7)]
    per_crop_day = statistics.median(
        (ours["seconds"] / ours["crop_days"]) / (manual["seconds"] / manual["crop_days"]) for manual, ours in pairs
    )
    store = job.store.with_name("field.nc")
    timed(PROGRAM, "simulate", job.config, preset, "-o", store)
    sizing = google_benchmark("bench_sizing", store)
    what_ifs = google_benchmark("bench_programme", store, "--benchmark_filter=what_if|first_map")
    # The case with scenarios is five sizings.
    slowest = min(case["per_second"] for name, case in sizing.items() if "scenarios" not in name)
    what_if_ms = 1000 * what_ifs["what_if/deeper_water"]["seconds"]
    return {
        "run": {
            name: statistics.median(ours[name] for _, ours in pairs) for name in ("seconds", "crop_days", "store_mb")
        },
        "sizing": sizing,
        "programme": what_ifs,
        "targets": {
            "time per crop-day over the manual preset's, at most 1.1": {
                "found": per_crop_day,
                "met": per_crop_day <= 1.1,
            },
            "sites a second on a core, at least 100,000": {"found": slowest, "met": slowest >= 1e5},
            "ms for a national what-if, under 20": {"found": what_if_ms, "met": what_if_ms < 20},
        },
    }


def districts(job: Job) -> Results:
    """The usual farms by district under the field preset: the whole command without drawing, and what-ifs on it."""
    store = job.store.with_name("field.nc")
    timed(PROGRAM, "simulate", job.config, "--set=preset=field", "-o", store)
    command = timed(PROGRAM, "map", "--store", store, "--by=district", "--json", repeats=7)
    what_ifs = google_benchmark("bench_programme", store, "--benchmark_filter=^districts/")
    found = {name.removeprefix("districts/"): 1000 * case["seconds"] for name, case in what_ifs.items()}
    return {
        "map": {"seconds": command.seconds, "peak_mb": command.peak_mb},
        "targets": {
            "seconds for the map, under 1": {"found": command.seconds, "met": command.seconds < 1},
            **{f"ms for a what-if of {name}, under 100": {"found": ms, "met": ms < 100} for name, ms in found.items()},
        },
    }


SECTIONS = {
    section.__name__: section
    for section in (one_core, whole_run, first_release, scaling, parallel_hdf5, sizes, lookups, field, districts)
}


def show(results: Results, indent: int = 2) -> None:
    for name, value in results.items():
        if isinstance(value, dict) and any(isinstance(inner, dict) for inner in value.values()):
            print(f"{' ' * indent}{name}")
            show(value, indent + 2)
        else:
            pairs = value.items() if isinstance(value, dict) else [("", value)]
            text = ", ".join(f"{key} {x:.4g}" if isinstance(x, float) else f"{key} {x}" for key, x in pairs)
            print(f"{' ' * indent}{name}: {text.strip()}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--sample", action="store_true", help="use sample weather even if SUNLIFT_DATA has IMD's")
    parser.add_argument("-o", "--output", type=Path, default=Path("out/bench.json"))
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"unknown section {min(unknown)}: choose from {', '.join(SECTIONS)}")
    data = Path(os.environ.get("SUNLIFT_DATA", "../shared")).resolve()
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.output.parent) as work:
        results: Results = {"machine": machine()}
        job = prepare_job(Path(work).resolve(), data if (data / "data/imd").is_dir() and not arguments.sample else None)
        results["input"] = job.description
        show(results, 0)
        for name in arguments.sections or SECTIONS:
            results[name] = SECTIONS[name](job)
            show({name: results[name]}, 0)
            arguments.output.write_text(json.dumps(results, indent=2) + "\n")
    print(f"Written to {arguments.output}")


if __name__ == "__main__":
    main()
