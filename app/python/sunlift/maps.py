"""A scenario in every cell, and what-ifs against it."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd
import xarray as xr

from . import _engine
from ._job import job
from ._results import Result, data_frame, dataset, warn_of
from ._settings import Changes, Config, FileName, settings
from .store import Stores, engine_stores


@dataclass(frozen=True)
class _Files:
    """The files that a result was made from, and the formats in which it has been saved to each folder."""

    inputs: Sequence[bytes] = ()
    saved: dict[str, list[str]] = field(default_factory=dict)

    def save(self, result: _engine.Map | _engine.Comparison, folder: FileName, formats: Sequence[str]) -> None:
        # Saving one result in a further format is no new run, so its other formats must stay. Empty means all.
        place = os.path.realpath(folder)
        if formats and not isinstance(formats, str) and place in self.saved:
            formats = self.saved[place] and [*self.saved[place], *formats]
        result.save(os.fsencode(folder), formats)
        self.saved[place] = list(formats)


@dataclass(frozen=True, eq=False)
class Map:
    """`summary`, `cells` and `regions` are the files of `sunlift map`, and `layers` its GeoTIFFs."""

    summary: Result
    cells: pd.DataFrame
    regions: pd.DataFrame
    layers: xr.Dataset
    _map: _engine.Map = field(repr=False)
    _files: _Files = field(repr=False, default_factory=_Files)

    def draw(self, layer: str, path: FileName) -> None:
        """Writes the finished map of one of `layers`, as .png, .svg or .pdf."""
        with job(self._files.inputs):
            self._map.draw(layer, os.fsencode(path))

    def save(self, folder: FileName, formats: Sequence[str] = ()) -> None:
        """Writes the folder of `sunlift map`: in all formats, or in those named, as ["csv", "png"]."""
        with job(self._files.inputs):
            self._files.save(self._map, folder, formats)


@dataclass(frozen=True, eq=False)
class Comparison:
    """`cases` has a row for each case, and `differences` holds each what-if less its baseline, cell by cell."""

    summary: Result
    cases: pd.DataFrame
    regions: pd.DataFrame
    differences: dict[str, xr.Dataset]
    _comparison: _engine.Comparison = field(repr=False)
    _files: _Files = field(repr=False, default_factory=_Files)

    def save(self, folder: FileName, formats: Sequence[str] = ()) -> None:
        """Writes the folder of `sunlift compare`, as Map.save() does."""
        with job(self._files.inputs):
            self._files.save(self._comparison, folder, formats)


def map(scenario: Config | None, store: Stores, *, set: Changes = None) -> Map:
    """Sizes the scenario, which is a site without lat and lon, in every cell. None is each district's usual farms.

    With a list of stores, each farm gets the pump that serves the scenario's `serve_percent` of them.
    """
    with job():
        sized = _engine.map(settings({} if scenario is None else scenario, set, "scenario"), engine_stores(store))
        files = _Files(_engine.job_inputs())
    result = json.loads(sized.json())
    warn_of(result["summary"])
    cells, regions = data_frame(result["cells"]), data_frame(result["regions"])
    return Map(Result(result["summary"]), cells, regions, dataset(result["grid"]), sized, files)


def compare(scenario: Config, store: Stores, *, set: Changes = None) -> Comparison:
    """Runs the scenario, each table of changes under its `what_if`, and its `sweep`."""
    with job():
        compared = _engine.compare(settings(scenario, set, "scenario"), engine_stores(store))
        files = _Files(_engine.job_inputs())
    result = json.loads(compared.json())
    warn_of(result["summary"])
    differences = {name: dataset(grid) for name, grid in result["differences"].items()}
    cases, regions = data_frame(result["cases"]), data_frame(result["regions"])
    return Comparison(Result(result["summary"]), cases, regions, differences, compared, files)
