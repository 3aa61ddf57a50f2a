"""The peer to beat: the national run as a parallel xarray + RefET + Numba pipeline.

    python -m bench.peers.pipeline WEATHER_FOLDER STUDY.pickle OUT.nc

It reads the same weather files, repairs and regrids them by the same rules, and writes the same large variables with
the same filters. It is spared reading the boundary, soil and elevation: `prepare_study` takes those from a store.
"""

import io
import pickle
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numba
import numpy as np
import pandas as pd
import xarray as xr

from bench.peers import kernels
from bench.peers.kernels import Array
from bench.peers.reference_et import refet_in_tiles

MAX_DISTANCE_KM = 150
EARTH_RADIUS_KM = 6371.0088


@dataclass
class Study:
    days: pd.DatetimeIndex
    cells: xr.Dataset  # elevation and soil, NaN outside the boundary
    crops: pd.DataFrame
    soils: pd.DataFrame
    plantings: list[str]

    def calendars(self, soil: Array) -> tuple[Array, ...]:
        """Kc by day, season lengths, buckets by cell, puddling, season starts, and the month of each day."""
        crops, soils = self.crops, self.soils.iloc[soil]
        ends = crops.filter(like="days_").to_numpy().cumsum(axis=1)
        stage_kc = crops.filter(like="kc_").to_numpy()
        in_stage = np.diff(np.minimum(np.arange(366.0)[:, None, None], ends), axis=2, prepend=0)
        kc = np.diff((in_stage * stage_kc).sum(axis=2), axis=0).T.copy()
        wilting, capacity, saturation = (
            np.outer(soils[f"{level}_mm_per_m"], crops.root_depth_m)
            for level in ("wilting_point", "field_capacity", "saturation")
        )
        ponded = crops.pond_mm.to_numpy() > 0
        percolation = np.where(ponded, soils[["puddled_percolation_mm_per_day"]], soils[["max_percolation_mm_per_day"]])
        trigger = np.where(ponded, saturation, (wilting + capacity) / 2)
        target = np.where(ponded, saturation + crops.pond_mm.to_numpy(), capacity)
        buckets = np.stack([wilting, capacity, saturation + crops.bund_mm.to_numpy(), percolation, trigger, target], -1)
        years = np.unique(self.days.year)
        starts = np.array([self.days.get_indexer(pd.to_datetime([f"{y}-{p}" for y in years])) for p in self.plantings])
        months = np.asarray((self.days.year - years[0]) * 12 + self.days.month - 1)
        return kc, np.ceil(ends[:, -1]).astype(int), buckets, crops.puddling_mm.to_numpy(float), starts, months


def prepare_study(store: xr.Dataset) -> Study:
    crops, soils = (pd.read_csv(io.StringIO(store.attrs[f"{name}_table"])) for name in ("crops", "soils"))
    cells = store[["elevation", "soil"]].load()
    return Study(pd.DatetimeIndex(store.time), cells, crops, soils, list(store.planting.values))


def read_weather(folder: Path, days: pd.DatetimeIndex) -> dict[str, xr.DataArray]:
    years = np.unique(days.year)
    coords = {"time": days, "lat": 7.5 + np.arange(31), "lon": 67.5 + np.arange(31)}
    tmax, tmin = (
        xr.DataArray(
            np.concatenate([np.fromfile(folder / f"{n}_{y}.GRD", "<f4") for y in years]).reshape(-1, 31, 31), coords
        )
        for n in ("tmax", "tmin")
    )
    crossed = (tmin > tmax) & (tmin < 99)
    yearly = [xr.load_dataset(folder / f"RFone_imd_rf_1x1_{year}.nc").RAINFALL.astype("f4") for year in years]
    totals = np.array([np.nansum(year.values, axis=0) for year in yearly])
    usual = xr.DataArray(totals).where(totals > 0).median("dim_0").fillna(0).values
    kept = [year.where((total > 0) & (total >= 0.02 * usual)) for year, total in zip(yearly, totals, strict=True)]
    rain = xr.concat(kept, "TIME").rename(TIME="time", LATITUDE="lat", LONGITUDE="lon")
    return {"tmax": tmax.where((tmax < 99) & ~crossed), "tmin": tmin.where((tmin < 99) & ~crossed), "rain": rain}


def regrid(source: xr.DataArray, lat: Array, lon: Array, max_gap_days: int) -> Array:
    """Cell by day."""
    source_lon, source_lat = (np.radians(axis.ravel()) for axis in np.meshgrid(source.lon, source.lat))
    lat, lon = np.radians(lat)[:, None], np.radians(lon)[:, None]
    haversine = (
        np.sin((lat - source_lat) / 2) ** 2 + np.cos(lat) * np.cos(source_lat) * np.sin((lon - source_lon) / 2) ** 2
    )
    km = (2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine))).round(3)
    order = np.argsort(km, axis=1, kind="stable")[:, :12]
    neighbours = np.where(np.take_along_axis(km, order, 1) <= MAX_DISTANCE_KM, order, -1)
    return np.asarray(kernels.nearest_valid(source.values.reshape(len(source), -1).T.copy(), neighbours, max_gap_days))


def run(folder: Path, study: Study, out: Path) -> dict[str, float]:
    """Returns the seconds of each stage."""
    marks = {"start": time.perf_counter()}
    rows, columns = np.nonzero(study.cells.soil.notnull().values)
    lat, lon = study.cells.lat.values[rows], study.cells.lon.values[columns]
    sources = read_weather(folder, study.days)
    daily = {name: regrid(source, lat, lon, 0 if name == "rain" else 7) for name, source in sources.items()}
    whole = ~np.isnan(daily["tmax"] + daily["tmin"] + daily["rain"]).any(axis=1)
    rows, columns, daily = rows[whole], columns[whole], {name: values[whole] for name, values in daily.items()}
    marks["read"] = time.perf_counter()

    with ThreadPoolExecutor(numba.get_num_threads()) as pool:
        elevation = study.cells.elevation.values[rows, columns]
        days_of_year = study.days.dayofyear.to_numpy()
        daily["et0"] = refet_in_tiles(daily["tmax"], daily["tmin"], lat[whole], elevation, days_of_year, pool.map)
    marks["et0"] = time.perf_counter()

    calendars = study.calendars(study.cells.soil.values[rows, columns].astype(int))
    monthly = {"rzwb_net": kernels.balance(daily["et0"], daily["rain"], *calendars)}
    marks["balance"] = time.perf_counter()
    monthly["etir_net"], monthly["crop_et"] = kernels.etir(daily["et0"], daily["rain"], *calendars)
    marks["etir"] = time.perf_counter()

    def on_grid(values: Array) -> Array:
        grid = np.full((*values.shape[1:], *study.cells.soil.shape), np.nan, "f4")
        grid[..., rows, columns] = np.moveaxis(values, 0, -1)
        return grid

    coords = {
        "time": study.days,
        "crop": study.crops.id.to_numpy(str),
        "planting": study.plantings,
        "month": range(1, 13),
    }
    store = study.cells.assign_coords(coords)
    encoding: dict[str, dict[str, Any]] = {}
    for name, values in (daily | monthly).items():
        dims = ("time",) if name in daily else ("crop", "planting", "month")
        store[name] = ((*dims, "lat", "lon"), on_grid(values))
        # Whole maps, which the library writes much faster than the small chunks that lookups need.
        chunks = (*([128] if name in daily else [1, 1, 12]), *study.cells.soil.shape)
        encoding[name] = {"zlib": True, "complevel": 1, "shuffle": True, "fletcher32": True, "chunksizes": chunks}
    store.to_netcdf(out, encoding=encoding)
    marks["write"] = time.perf_counter()
    return dict(zip(list(marks)[1:], np.diff(list(marks.values())).tolist(), strict=True))


if __name__ == "__main__":
    print(pd.Series(run(Path(sys.argv[1]), pickle.loads(Path(sys.argv[2]).read_bytes()), Path(sys.argv[3]))).to_json())
