"""ET0 from temperatures alone, by RefET and by pyet. Daily arrays are cell by day."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import refet
import xarray as xr

from bench.peers.kernels import Array

CELLS_A_TILE = 4  # about 15,000 values, so that the temporaries stay in the cache


def refet_in_tiles(
    tmax: Array, tmin: Array, lat: Array, elevation: Array, day_of_year: Array, each: Callable[..., Iterable[Any]] = map
) -> Array:
    et0 = np.empty_like(tmax)

    def fill(first: int) -> None:
        # Cells in one row of the grid share their extraterrestrial radiation.
        row_end = first + np.searchsorted(lat[first:], lat[first], side="right")
        ra = refet.calcs.ra_daily(np.radians(lat[first]), day_of_year, method="asce")
        for start in range(first, row_end, CELLS_A_TILE):
            cells = slice(start, min(start + CELLS_A_TILE, row_end))
            high, low, metres = tmax[cells], tmin[cells], elevation[cells, None]
            rs = np.minimum(0.16 * np.sqrt(np.maximum(high - low, 0)), 0.75 + 2e-5 * metres) * ra
            day = refet.Daily(
                tmin=low, tmax=high, tdew=low, rs=rs, uz=2.0, zw=2.0, elev=metres, lat=lat[first], doy=day_of_year
            )
            et0[cells] = np.maximum(day.eto(), 0)

    list(each(fill, np.unique(lat, return_index=True)[1]))
    return et0


def pyet_on_grid(store: xr.Dataset) -> xr.DataArray:
    import pyet

    lat = np.radians(store.lat + 0 * store.elevation)
    ra = pyet.extraterrestrial_r(store.indexes["time"], lat)
    rs = np.minimum(0.16 * np.sqrt(store.tmax - store.tmin), 0.75 + 2e-5 * store.elevation) * ra
    result: xr.DataArray = pyet.pm_fao56(
        (store.tmax + store.tmin) / 2,
        2.0,
        rs=rs,
        tmax=store.tmax,
        tmin=store.tmin,
        ea=pyet.calc_e0(store.tmin),
        elevation=store.elevation,
        lat=lat,
    )
    return result
