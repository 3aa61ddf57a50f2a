"""pyfao56 and AquaCrop on one wheat season, for context only: they model much more than Sunlift's balance does."""

import time
import warnings

import numpy as np
import pandas as pd
import xarray as xr

from bench.measure import Results

SEASON = slice("2010-11-15", "2011-03-29")


def run_pyfao56(cell: xr.Dataset) -> Results:
    """Dual crop coefficients, with soil evaporation and growing roots."""
    import pyfao56

    days = cell.sel(time=SEASON)
    keys = list(days.time.dt.strftime("%Y-%j").values)
    weather = pyfao56.Weather()
    weather.z, weather.lat, weather.wndht = float(cell.elevation), float(cell.lat), 2.0
    columns = {"Tmax": days.tmax, "Tmin": days.tmin, "Rain": days.rain, "ETref": days.et0}
    weather.wdata = pd.DataFrame(columns, index=keys).reindex(columns=weather.cnames).assign(Wndsp=2.0)
    automatic = pyfao56.AutoIrrigate()
    automatic.addset(keys[0], keys[-1], mad=0.5)
    crop = pyfao56.Parameters(Lini=15, Ldev=28, Lmid=57, Lend=35, thetaFC=0.28, thetaWP=0.11, theta0=0.28, Zrmax=1.0)
    model = pyfao56.Model(keys[0], keys[-1], crop, weather, autoirr=automatic)
    start = time.perf_counter()
    model.run()
    return {"per_second": len(keys) / (time.perf_counter() - start), "irrigation_mm": float(model.odata.Irrig.sum())}


def run_aquacrop(cell: xr.Dataset) -> Results:
    """Canopy, biomass and yield, in a layered soil."""
    import aquacrop

    columns = {"MinTemp": cell.tmin, "MaxTemp": cell.tmax, "Precipitation": cell.rain, "ReferenceET": cell.et0}
    weather = pd.DataFrame(columns).astype(float).assign(Date=cell.time)
    model = aquacrop.AquaCropModel(
        "2010/11/15",
        "2011/07/31",
        weather,
        aquacrop.Soil("Loam"),
        aquacrop.Crop("Wheat", planting_date="11/15"),
        aquacrop.InitialWaterContent(value=["FC"]),
        aquacrop.IrrigationManagement(irrigation_method=1, SMT=[50] * 4, MaxIrr=200),
    )
    with warnings.catch_warnings(action="ignore"):
        model.run_model(num_steps=1)
        start = time.perf_counter()
        model.run_model(till_termination=True, initialize_model=False)
    seconds = time.perf_counter() - start
    flux = model.get_water_flux()
    return {"per_second": int(np.sum(flux.dap > 0)) / seconds, "irrigation_mm": float(flux.IrrDay.sum())}
