"""How far monthly wind and dew-point offsets cut the error of ET0 from temperatures alone, at the ICRISAT station.

    python bench/station_offsets.py build/release/sunlift icrisat_daily.csv

The offsets come from half of the years 1978-2017, and are judged on the others against the station's own FAO-56 ET.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

YEARS = range(1978, 2018)
SPLITS = {
    "even years, judged on odd years": YEARS[::2],
    "1998-2017, judged on 1978-1997": YEARS[20:],
    "1978-1997, judged on 1998-2017": YEARS[:20],
}
MEASURED = 'wind = { units = "km/h", height_m = 2 }'
UNMEASURED = "\n".join(f"{name} = false" for name in ("rh_max", "rh_min", "wind", "radiation", "sunshine"))


def simulate(program: str, table: Path, weather: str) -> pd.DataFrame:
    """The station's days, as the store holds them."""
    with tempfile.TemporaryDirectory() as name:
        run, store = Path(name, "run.toml"), Path(name, "store.nc")
        run.write_text(
            f'years = [{YEARS[0]}, {YEARS[-1]}]\n[calendars]\ncrops = ["wheat"]\nplanting = ["11-15"]\n'
            f"[land]\nelevation = 545\n[weather]\ntable = {json.dumps(str(table))}\n{weather}\n"
        )
        subprocess.run([program, "simulate", run, "-o", store], check=True, capture_output=True)
        daily = xr.load_dataset(store).squeeze()
        return daily[[name for name in daily if daily[name].dims == ("time",)]].to_dataframe()


def monthly_means(days: pd.DataFrame) -> tuple[str, str]:
    """The two lines of a run config. The dew point is FAO-56's equation 14, turned round."""
    log = np.log(days["vapour_pressure"] / 0.6108)
    offsets = days["tmin"] - 237.3 * log / (17.27 - log)
    month = pd.DatetimeIndex(days.index).month
    wind, dew = (values.astype(float).groupby(month).mean().round(2).tolist() for values in (days["wind"], offsets))
    return f"monthly_wind_m_s = {wind}", f"monthly_dew_point_offset_c = {dew}"


def errors(program: str, table: Path, derived_on: range) -> pd.DataFrame:
    rows = pd.read_csv(table)
    station = rows["FAO56_ET"].set_axis(pd.to_datetime(rows["Date"], format="mixed", dayfirst=True))
    measured = simulate(program, table, MEASURED)
    is_used = pd.DatetimeIndex(measured.index).year.isin(derived_on)
    wind, dew = monthly_means(measured[is_used])
    cases = {
        "temperatures alone": UNMEASURED,
        "with monthly wind": f"{UNMEASURED}\n{wind}",
        "with dew-point offsets": f"{UNMEASURED}\n{dew}",
        "with both": f"{UNMEASURED}\n{wind}\n{dew}",
        "all measurements": MEASURED,
    }
    results = {}
    for case, weather in cases.items():
        et0 = simulate(program, table, weather)["et0"][~is_used]
        truth = station[et0.index]
        hot = pd.DatetimeIndex(et0.index).month.isin([5, 6])
        results[case] = {
            "rmse_mm": ((et0 - truth) ** 2).mean() ** 0.5,
            "bias_mm": (et0 - truth).mean(),
            "may_june_bias_percent": 100 * (et0[hot].sum() / truth[hot].sum() - 1),
        }
    return pd.DataFrame(results).T


if __name__ == "__main__":
    for split, years in SPLITS.items():
        print(f"\nDerived on {split}")
        print(errors(sys.argv[1], Path(sys.argv[2]).resolve(), years).round(2).to_string())
