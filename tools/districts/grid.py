"""The box that holds both countries, as arrays of [lat, lon] that start in the south-west."""

from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

SOUTH, WEST, SPAN = 5, 66, 33
KM_PER_DEG = 111.2


def centres(step: float) -> tuple[Array, Array]:
    offsets = (np.arange(round(SPAN / step)) + 0.5) * step
    lat, lon = np.meshgrid(SOUTH + offsets, WEST + offsets, indexing="ij")
    return lat.round(3), lon.round(3)


def cell_km2(step: float) -> Array:
    return np.asarray((KM_PER_DEG * step) ** 2 * np.cos(np.radians(centres(step)[0])))


def cells(lat: ArrayLike, lon: ArrayLike, step: float) -> tuple[Array, Array]:
    """The row and column of each point."""
    return ((np.asarray(lat) - SOUTH) // step).astype(int), ((np.asarray(lon) - WEST) // step).astype(int)


def summed(lat: ArrayLike, lon: ArrayLike, amounts: ArrayLike, step: float) -> Array:
    box = [(SOUTH, SOUTH + SPAN), (WEST, WEST + SPAN)]
    return np.histogram2d(np.asarray(lat), np.asarray(lon), round(SPAN / step), box, weights=np.asarray(amounts))[0]


def coarsened(values: Array, factor: int) -> Array:
    """The sum of each square of `factor` cells a side."""
    return np.asarray(values.reshape(len(values) // factor, factor, -1, factor).sum(axis=(1, 3)))


def read(path: Path, variable: str) -> Array:
    """A variable's part of the box, summed over its first axis, with NaN for no data."""
    with netCDF4.Dataset(path) as file:
        lat, lon = np.asarray(file["lat"][:]), np.asarray(file["lon"][:])
        values = np.ma.filled(file[variable][:].sum(axis=0).astype(float), np.nan)
    values = values[(lat > SOUTH) & (lat < SOUTH + SPAN)][:, (lon > WEST) & (lon < WEST + SPAN)]
    return np.asarray(values if lat[0] < lat[1] else values[::-1])
