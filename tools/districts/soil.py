"""Soil texture from GLDAS."""

import numpy as np
import pandas as pd
from scipy import ndimage

from . import grid
from .files import CONFIGS, Sources, items, read_table
from .grid import Array

STEP = 0.25
# As usda_textures in engine/land/texture.hpp, numbered from 1.
TEXTURES = [
    *("sand", "loamy sand", "sandy loam", "silt loam", "silt", "loam", "sandy clay loam", "silty clay loam"),
    *("clay loam", "sandy clay", "silty clay", "clay"),
]


def classify(sand: Array, clay: Array) -> Array:
    """The USDA class of percentages, by the rules of engine/land/texture.hpp, and 0 for NaN."""
    silt = 100 - sand - clay
    rules = {
        "sand": silt + 1.5 * clay < 15,
        "loamy sand": silt + 2 * clay < 30,
        "sandy clay": (clay >= 35) & (sand > 45),
        "silty clay": (clay >= 40) & (silt >= 40),
        "clay": clay >= 40,
        "sandy clay loam": (clay >= 20) & (sand > 45) & (silt < 28),
        "clay loam": (clay >= 27) & (sand > 20),
        "silty clay loam": clay >= 27,
        "silt": (silt >= 80) & (clay < 12),
        "silt loam": silt >= 50,
        "loam": (clay >= 7) & (sand <= 52),
        "sandy loam": np.isfinite(silt),
    }
    return np.select(list(rules.values()), [TEXTURES.index(name) + 1 for name in rules], 0)


def percent(sources: Sources, part: str) -> Array:
    fraction = grid.read(sources.data / "land/GLDASp4_soilfraction_025d.nc4", f"GLDAS_soilfraction_{part}")
    # Many cells lie exactly on a class's edge, where single precision would decide.
    return (100 * fraction).round(3)


def commonest(sources: Sources, points: pd.DataFrame) -> "pd.Series[str]":
    """The soil of soils.csv under most of each district's farmland. Shores and islands take the nearest cell's."""
    classes = classify(percent(sources, "sand"), percent(sources, "clay"))
    classes = classes[tuple(ndimage.distance_transform_edt(classes == 0, return_distances=False, return_indices=True))]
    soils = read_table(CONFIGS / "soils.csv").to_dict("records")
    ids = {name: soil["id"] for soil in soils for name in [soil["name"].lower(), *items(soil["aliases"])]}
    found = [ids[TEXTURES[number - 1]] for number in classes[grid.cells(points["lat"], points["lon"], STEP)]]
    return points.assign(soil=found).pivot_table("farmland", "key", "soil", "sum").idxmax(axis=1).astype(str)


def write_map(sources: Sources) -> None:
    def mean(values: Array) -> Array:
        with np.errstate(invalid="ignore"):
            return np.asarray(grid.coarsened(np.nan_to_num(values), 2) / grid.coarsened(np.isfinite(values), 2))

    classes = classify(mean(percent(sources, "sand")), mean(percent(sources, "clay")))[::-1]
    header = f"ncols {len(classes)}\nnrows {len(classes)}\nxllcorner {grid.WEST}\nyllcorner {grid.SOUTH}\n"
    header += f"cellsize {2 * STEP}\nnodata_value 0"
    np.savetxt(CONFIGS / "land/soil.asc", classes, "%d", header=header, comments="")
