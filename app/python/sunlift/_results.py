"""From the engine's JSON and CSV to Python's objects."""

import io
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr


class SunliftWarning(UserWarning):
    """Something to act on or distrust, such as sample weather or a narrow pipe."""


class Result(dict[str, Any]):
    """What the command prints with --json, with views of it for pandas."""

    def series(self) -> "pd.Series[Any]":
        """Every value by its dotted key, as `pump.hp`. Lists stay whole."""
        return pd.json_normalize(dict(self)).iloc[0].rename(None)

    def table(self, key: str) -> pd.DataFrame:
        """A list of records in the result, such as "scenarios", with a row for each. The key may be dotted."""
        records: Any = self
        for part in key.split("."):
            records = records[part]
        return pd.json_normalize(records)


def warn_of(result: Mapping[str, Any]) -> None:
    for text in result.get("warnings", []):
        warnings.warn(text, SunliftWarning, stacklevel=3)


def data_frame(table: Mapping[str, Any]) -> pd.DataFrame:
    text_columns = {column: str for column, numeric in enumerate(table["numeric"]) if not numeric}
    frame = pd.read_csv(
        io.StringIO(table["csv"]),
        dtype=text_columns,
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
    )
    # A list's own columns come back as text. Those of plain numbers become numbers, but an id or a code like 007 stays.
    for name in frame.columns[list(text_columns)].drop("id", errors="ignore"):
        if frame[name].dropna().str.fullmatch(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?").all():
            frame[name] = frame[name].astype(float)
    return frame


def dataset(grid: Mapping[str, Any]) -> xr.Dataset:
    layers = xr.Dataset(
        coords={
            "lat": ("lat", grid["lat"], {"units": "degrees_north"}),
            "lon": ("lon", grid["lon"], {"units": "degrees_east"}),
        }
    )
    for layer in grid["layers"]:
        attributes = {"long_name": layer["title"], "units": layer["unit"], "classes": layer["classes"]}
        values = np.array(layer["values"], dtype=float).reshape(len(grid["lat"]), -1)
        layers[layer["id"]] = (("lat", "lon"), values, {name: value for name, value in attributes.items() if value})
    return layers
