"""The weather that the benchmarks run on: IMD's files, or sample weather in the same formats."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr

from bench.measure import PROGRAM, timed

YEARS = range(2009, 2019)
HEAD = f'country = "india"\nyears = [{YEARS[0]}, {YEARS[-1]}]\n'


@dataclass
class Job:
    weather: Path  # a folder laid out as IMD's
    config: Path
    store: Path
    description: str


def write_sample_files(folder: Path) -> None:
    settings = ["country=india", "weather.sample=true", "calendars.crops=wheat", "land.bbox=[67, 7, 98, 38]"]
    timed(PROGRAM, "simulate", *(f"--set={setting}" for setting in settings), "-o", folder / "sample.nc")
    points = xr.load_dataset(folder / "sample.nc").isel(lat=slice(1, None, 2), lon=slice(1, None, 2))
    axes = {"LATITUDE": 7.5 + np.arange(31), "LONGITUDE": 67.5 + np.arange(31)}
    for year in YEARS:
        days = points.sel(time=str(year))
        for name in ("tmax", "tmin"):
            days[name].fillna(99.9).values.astype("<f4").tofile(folder / f"{name}_{year}.GRD")
        rain = xr.DataArray(days.rain.values, {"TIME": days.time.values} | axes, name="RAINFALL", attrs={"units": "mm"})
        rain.to_netcdf(folder / f"RFone_imd_rf_1x1_{year}.nc", format="NETCDF3_CLASSIC")


def prepare_job(work: Path, data: Path | None) -> Job:
    """`data` is a folder with IMD's files in data/imd, and India's states and GLDAS's soil in data/land."""
    if data:
        weather, land = data / "data/imd", data / "data/land"
        section = f'boundary = "{land}/india_states.geojson"\nsoil = "{land}/GLDASp4_soilfraction_025d.nc4"\n'
    else:
        weather, section = work, ""
        write_sample_files(work)
    job = Job(weather, work / "run.toml", work / "india.nc", "IMD weather" if data else "sample weather (synthetic)")
    job.config.write_text(
        f'{HEAD}[weather]\ntmax = "{weather}/tmax_{{year}}.GRD"\ntmin = "{weather}/tmin_{{year}}.GRD"\n'
        f'rain = "{weather}/RFone_imd_rf_1x1_{{year}}.nc"\n[land]\n{section}'
    )
    timed(PROGRAM, "simulate", job.config, "-o", job.store)
    return job


def write_large_weather(job: Job, folder: Path) -> list[str]:
    """The job's weather repeated onto a 0.25° grid, over ten times the bytes. Returns the settings that use it."""
    folder.mkdir()
    fine = {"lat": np.arange(6.625, 38.5, 0.25), "lon": np.arange(66.625, 100, 0.25)}
    with xr.open_dataset(job.store) as store:
        coarse = store[["tmax", "tmin", "rain"]].load().drop_encoding().drop_attrs()
    for name, units in {"tmax": "degC", "tmin": "degC", "rain": "mm"}.items():
        coarse[name].attrs["units"] = units
    for year in YEARS:
        coarse.sel(time=str(year)).reindex(fine, method="nearest").to_netcdf(folder / f"{year}.nc")
    return [f"--set=weather.{name}={folder}/{{year}}.nc" for name in coarse.data_vars]
