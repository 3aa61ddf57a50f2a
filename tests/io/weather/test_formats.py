"""Files as they are downloaded, read by Sunlift and by xarray or pandas."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

CMIP = "{}_day_{}_rcp85_r1i1p1_na10kgrid_qm-moving-50bins-detrend_2095.nc"
KELVIN, FLUX = (1, -273.15), (86400, 0)
CMIP_VARIABLES = [("tasmax", "tmax", KELVIN), ("tasmin", "tmin", KELVIN), ("pr", "rain", FLUX)]


@pytest.fixture(scope="module")
def formats(shared):
    return shared / "data/formats"


def by_xarray(path, name):
    array = xr.load_dataset(path)[name].astype(float)
    usual = {"valid_time": "time", "latitude": "lat", "longitude": "lon"}
    return array.rename({old: new for old, new in usual.items() if old in array.dims}).sortby(["lat", "lon"])


def assert_same(read, expected):
    np.testing.assert_allclose(read, expected, rtol=1e-6, atol=1e-4)
    for axis in ("lat", "lon"):
        np.testing.assert_allclose(read[axis], expected[axis], atol=1e-5)
    assert list(read.time.dt.strftime("%F").values) == list(expected.time.dt.strftime("%F").values)


@pytest.mark.parametrize(
    ("file", "name", "variable", "conversion"),
    [
        ("CHIRPS25_2024-12_Nevada.nc", "precip", "rain", (1, 0)),
        ("imdlib_tmax_2018.nc", "tmax", "tmax", (1, 0)),
        ("pr_day_EC-Earth3-CC_ssp245_r1i1p1f1_gr_20230101-20231231_vncdfCF.nc", "pr", "rain", FLUX),
        *((CMIP.format(variable[0], "CanESM2"), *variable) for variable in CMIP_VARIABLES),
    ],
)
def test_daily_grids(api, formats, file, name, variable, conversion):
    expected = by_xarray(formats / file, name) * conversion[0] + conversion[1]
    assert_same(api.read_weather(formats / file, variable), expected)


@pytest.mark.parametrize(("name", "variable", "conversion"), CMIP_VARIABLES)
def test_a_model_with_360_days(api, formats, name, variable, conversion):
    path = formats / CMIP.format(name, "HadGEM2-CC")
    read = api.read_weather(path, variable, years=(2095, 2095))
    expected = by_xarray(path, name) * conversion[0] + conversion[1]
    assert_same(read[read.time.dt.day < 28], expected[expected.time.dt.day < 28])
    if variable == "rain":
        np.testing.assert_allclose(read.groupby("time.month").sum(), expected.groupby("time.month").sum(), atol=1e-3)


@pytest.mark.parametrize(
    "file", ["ERA5land_Rwanda_20160101.nc", "era5-land-hourly-temp-precip-feb-2025-sierra-leone.nc"]
)
def test_hourly_era5_land(api, formats, file):
    days = (by_xarray(formats / file, "t2m") - 273.15).resample(time="D")
    assert_same(api.read_weather(formats / file, "tmax"), days.max())
    assert_same(api.read_weather(formats / file, "tmin"), days.min())
    # The total at 00:00 is that of the day before. The last day has only its total to 23:00.
    totals = by_xarray(formats / file, "tp") * 1000
    ends = xr.concat([totals[::24], totals[-1:]], "time")
    assert_same(api.read_weather(formats / file, "rain"), ends.assign_coords(time=ends.time - np.timedelta64(1, "h")))


def test_era5_lands_daily_mean_is_read_only_if_named(api, formats):
    path = formats / "era5-land-daily-mean-temperature-2m-july-2025-sierra-leone.nc"
    with pytest.raises(api.InputError, match="holds the daily mean temperature"):
        api.read_weather(path, "tmax")
    assert_same(api.read_weather({"path": path, "variable": "t2m"}, "tmax"), by_xarray(path, "t2m") - 273.15)


def power_rows(path):
    return pd.read_csv(path, skiprows=path.read_text().splitlines().index("-END HEADER-") + 1)


@pytest.mark.parametrize("file", ["daily_ag_point_body.csv", "daily_sb_point_LST_body.csv"])
def test_power_point(api, formats, file):
    row = power_rows(formats / file).iloc[0]
    for variable, value in {
        "tmax": row.T2M_MAX,
        "tmin": row.T2M_MIN,
        "rh_mean": row.RH2M,
        "wind": row.WS10M * 0.748,
    }.items():
        read = api.read_weather(formats / file, variable).sel(time="1983-01-01")
        assert read.item() == pytest.approx(value, rel=1e-4)
        assert (read.lat.item(), read.lon.item(), read.elevation.item()) == (-89.5, -179.5, 2885.03)


def test_power_region(api, formats):
    path = formats / "POWER_v1_Regional_Daily_2011_Louisville.csv"
    rows = power_rows(path).sort_values(["YEAR", "MO", "DY", "LAT", "LON"])
    for variable, column in {"tmax": "T2M_MAX", "rain": "PRECTOT", "rh_mean": "RH2M"}.items():
        np.testing.assert_allclose(api.read_weather(path, variable).values.ravel(), rows[column], rtol=1e-6)


def test_power_json(api, formats):
    path = formats / "POWER_Regional_Daily_20210101_20210110_d2b00515.json"
    with pytest.raises(api.InputError, match="holds the daily mean temperature"):
        api.read_weather(path, "tmax")
    read = api.read_weather({"path": path, "variable": "T2M"}, "tmax").set_index(point=["lon", "lat", "elevation"])
    features = json.loads(path.read_text())["features"]
    assert read.sizes["point"] == len(features)
    for feature in features:
        expected = pd.Series(feature["properties"]["parameter"]["T2M"])
        np.testing.assert_allclose(read.sel(point=tuple(feature["geometry"]["coordinates"])), expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("file", "what"),
    [
        ("POWER_Regional_Monthly_2020_2025-10.csv", "this is monthly data"),
        ("SRINAGAR.cli", "CLIMWAT file of monthly means"),
        ("SRINAGAR.pen", "CLIMWAT file of monthly means"),
        ("http_recording_daily_ag_point.json", "recording of an HTTP exchange"),
        ("http_recording_daily_sb_point_LST.json", "recording of an HTTP exchange"),
    ],
)
def test_the_others_are_named_for_what_they_are(runs, formats, file, what):
    assert what in runs.refusal(f'table = "{formats / file}"')


def test_imds_own_files(api, shared):
    imd = shared / "data/imd"
    grid = np.fromfile(imd / "tmin_2012.GRD", "<f4").reshape(366, 31, 31)
    np.testing.assert_array_equal(api.read_weather(imd / "tmin_2012.GRD", "tmin"), np.where(grid > 99, np.nan, grid))
    rain = imd / "RFone_imd_rf_1x1_2012.nc"
    np.testing.assert_allclose(api.read_weather(rain, "rain"), xr.load_dataset(rain).RAINFALL, rtol=1e-6)


def test_the_icrisat_station(api, shared):
    path = shared / "data/stations/icrisat_daily.csv"
    rows = pd.read_csv(path)
    for variable, column in {
        "tmin": "MinT",
        "rain": "Rain",
        "rh_min": "RH2",
        "sunshine": "SSH",
        "radiation": "Radiation",
    }.items():
        np.testing.assert_allclose(api.read_weather(path, variable)[:, 0], rows[column], rtol=1e-6)
