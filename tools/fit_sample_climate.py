"""Fits the smooth climate that makes sample weather and judges real weather, and writes configs/sample_climate.json.

    python tools/fit_sample_climate.py IMD_FOLDER NEPAL_RAIN.nc

IMD_FOLDER holds tmax_YYYY.GRD, tmin_YYYY.GRD and RFone_imd_rf_1x1_YYYY.nc for 2009-2018. NEPAL_RAIN.nc holds daily
`pr` in mm, which anchors the fit where IMD has no points. Each field is a polynomial in position plus a few Gaussian
bumps for its yearly level, and three harmonics with polynomial amplitudes for its seasons.
"""

import argparse
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from scipy.optimize import least_squares

Array = NDArray[np.float64]

CONFIGS = Path(__file__).resolve().parent.parent / "configs"
YEARS = range(2009, 2019)
LAPSE_C_PER_M = 0.0065
RIDGE = 0.05
ANGLES = 2 * np.pi * (np.arange(12) + 0.5) / 12
HARMONICS = np.array([wave(k * ANGLES) for k in (1, 2, 3) for wave in (np.cos, np.sin)])


@dataclass
class Normals:
    """Monthly means at points."""

    lat: Array
    lon: Array
    monthly: Array  # point by month

    @staticmethod
    def of(daily: xr.DataArray) -> "Normals":
        points = daily.groupby("time.month").mean().stack(point=("lat", "lon")).dropna("point")
        return Normals(points.lat.values, points.lon.values, points.transpose("point", "month").values)

    @property
    def xy(self) -> tuple[Array, Array]:
        return (self.lon - 82) / 15, (self.lat - 22) / 15


def powers(x: Array, y: Array, degree: int) -> Array:
    return np.column_stack([x ** (n - j) * y**j for n in range(degree + 1) for j in range(n + 1)])


def ridge(features: Array, target: Array) -> Array:
    penalty = RIDGE * np.eye(features.shape[1])
    penalty[0, 0] = 0
    return np.asarray(np.linalg.solve(features.T @ features + penalty, features.T @ target))


def fit_level(x: Array, y: Array, level: Array, weights: Array, bumps: int) -> tuple[Array, Array]:
    """Adds each bump where it takes away the most error, and then adjusts them all."""
    basis = powers(x, y, 2)
    terms = basis.shape[1]

    def residuals(p: Array) -> Array:
        height, x0, y0, a, b, c = p[terms:].reshape(-1, 6).T[:, :, None]
        shapes = np.exp(-((a * (x - x0) + b * (y - y0)) ** 2) - (c * (y - y0)) ** 2)
        errors = basis @ p[:terms] + (height * shapes).sum(axis=0) - level
        return np.concatenate([weights * errors, 0.15 * height.ravel(), 0.3 * p[1:terms], 0.003 * np.ravel([a, b, c])])

    p = ridge(basis, level)
    trials = weights * np.exp(-64 * ((x - x[:, None]) ** 2 + (y - y[:, None]) ** 2))
    sizes = (trials**2).sum(axis=1)
    for _ in range(bumps):
        heights = -trials @ residuals(p)[: len(level)] / sizes
        best = (heights**2 * sizes).argmax()
        p = least_squares(residuals, np.append(p, [heights[best], x[best], y[best], 8, 0, 8]), max_nfev=12).x
    return p[:terms], p[terms:].reshape(-1, 6)


def fit_field(
    normals: Normals, level: Array, seasons: Array, bumps: int, degree: int, emphasis: float = 0
) -> dict[str, object]:
    x, y = normals.xy
    # Errors in the logarithm of rain count for more where it rains more.
    weights = np.exp(emphasis * (level - level.mean()))
    trend, shapes = fit_level(x, y, level, weights, bumps)
    amplitudes = ridge(powers(x, y, degree), seasons @ HARMONICS.T / 6).T
    return {
        "trend": trend.round(3).tolist(),
        "bumps": shapes.round(3).tolist(),
        "seasons": amplitudes.round(3).tolist(),
    }


def read_temperature(folder: Path, name: str) -> xr.DataArray:
    values = np.concatenate([np.fromfile(folder / f"{name}_{year}.GRD", "<f4") for year in YEARS]).reshape(-1, 31, 31)
    days = xr.date_range(f"{YEARS[0]}-01-01", periods=len(values))
    grid = xr.DataArray(values, {"time": days, "lat": 7.5 + np.arange(31), "lon": 67.5 + np.arange(31)})
    return grid.where(grid < 99)


def read_rain(folder: Path, nepal: Path) -> Normals:
    years = [xr.load_dataset(folder / f"RFone_imd_rf_1x1_{year}.nc").RAINFALL for year in YEARS]
    rain = xr.concat([year.where(year.sum("TIME") > 50) for year in years], "TIME")
    india = Normals.of(rain.rename(TIME="time", LATITUDE="lat", LONGITUDE="lon"))
    hills = Normals.of(xr.load_dataset(nepal).pr[:, ::2, ::2])
    return Normals(*(np.concatenate([a, b]) for a, b in zip(vars(india).values(), vars(hills).values(), strict=True)))


def read_elevation_m(points: Normals) -> Array:
    places = "".join(f"{lon} {lat}\n" for lat, lon in zip(points.lat, points.lon, strict=True))
    command = ["gdallocationinfo", "-valonly", "-geoloc", str(CONFIGS / "land/elevation.asc")]
    metres = subprocess.run(command, input=places, text=True, capture_output=True, check=True).stdout.split()
    return np.array(metres, dtype=float).clip(0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("imd", type=Path)
    parser.add_argument("nepal", type=Path)
    arguments = parser.parse_args()
    tmax, tmin = (read_temperature(arguments.imd, name) for name in ("tmax", "tmin"))
    mean, spread = Normals.of((tmax + tmin) / 2), Normals.of(xr.apply_ufunc(np.log, (tmax - tmin).clip(1)))
    rain = read_rain(arguments.imd, arguments.nepal)

    # IMD's stations in the mountains stand in valleys, far below the mean height of the land.
    sea_level_c = mean.monthly.mean(axis=1) + LAPSE_C_PER_M * np.minimum(read_elevation_m(mean), 1000)
    yearly_rain = rain.monthly.mean(axis=1)
    fields = {
        "sea_level_temperature_c": fit_field(mean, sea_level_c, mean.monthly, 3, 2),
        "log_temperature_range_c": fit_field(spread, spread.monthly.mean(axis=1), spread.monthly, 6, 2),
        "log_rain_mm": fit_field(
            rain, np.log(yearly_rain), np.log(rain.monthly / yearly_rain[:, None] + 0.02), 20, 3, 0.6
        ),
    }
    lines = ['"about": "Synthetic climate for sample weather, not for planning. From tools/fit_sample_climate.py."']
    lines += [f'"{name}": {json.dumps(field)}' for name, field in fields.items()]
    (CONFIGS / "sample_climate.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
