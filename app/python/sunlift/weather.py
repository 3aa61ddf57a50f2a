"""Weather files as the engine reads them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from . import _engine
from ._settings import Config, FileName, from_value

_MOST_VALUES = 2_000_000_000


def read_weather(
    source: Config | Sequence[FileName],
    variable: str,
    *,
    years: tuple[int, int] | None = None,
    bbox: Sequence[float] = (-180, -90, 180, 90),
) -> xr.DataArray:
    """One variable by day, in Sunlift's units, before any regridding or repair.

    `source` is what a run config would give for `variable` under [weather]. A pattern with {year} needs `years`.
    The dimensions are time, lat and lon for a grid, and time and point for stations.
    """
    setting = from_value({"source": source}, "read_weather")
    if years is None and "{year}" in str(source):
        raise _engine.InputError("a pattern with {year} needs years, as in years=(2009, 2018).")
    weather = _engine.Weather(setting, variable, *(years or (1970, 1970)), bbox)
    start, end = (np.datetime64(date) for date in weather.period)
    first, last = years or (int(str(start)[:4]), int(str(end)[:4]))
    days = np.arange(f"{first:04}", f"{last + 1:04}", dtype="datetime64[D]")
    lat, lon, elevation = np.array(weather.points).reshape(-1, 3).T
    if len(days) * len(lat) > _MOST_VALUES:
        raise _engine.InputError(f"{len(days)} days at {len(lat)} points take over 8 GB. Give bbox, or fewer years.")

    values = np.empty((len(days), len(lat)), np.float32)
    for year in range(first, last + 1):
        begin, stop = np.searchsorted(days, np.array([f"{year:04}", f"{year + 1:04}"], days.dtype))
        weather.read(year, values[begin:stop])
    array = xr.DataArray(
        values,
        dims=("time", "point"),
        coords={"time": pd.DatetimeIndex(days), "lat": ("point", lat), "lon": ("point", lon)},
        attrs={"units": weather.units, "notes": weather.notes},
        name=variable,
    )
    if not np.isnan(elevation).all():
        array.coords["elevation"] = ("point", elevation)
    if years is None:
        array = array.sel(time=slice(start, end))
    return array.set_index(point=["lat", "lon"]).unstack("point") if weather.is_grid else array
