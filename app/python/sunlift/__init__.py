"""Solar irrigation planning for a whole country: the engine of the `sunlift` program, with pandas and xarray."""

from . import kernels
from ._engine import InputError
from ._engine import version as __version__
from ._results import Result, SunliftWarning
from .maps import Comparison, Map, compare, map
from .sites import appraise, batch, size
from .store import ensemble, info, open, simulate
from .weather import read_weather

__all__ = [
    "Comparison",
    "InputError",
    "Map",
    "Result",
    "SunliftWarning",
    "__version__",
    "appraise",
    "batch",
    "compare",
    "ensemble",
    "info",
    "kernels",
    "map",
    "open",
    "read_weather",
    "simulate",
    "size",
]
