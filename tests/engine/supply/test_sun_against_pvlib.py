"""Our sun and PV output, from daily totals alone, against pvlib's from hours."""

from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
import xarray as xr

DATA = Path(pvlib.__file__).parent / "data"


def on_array(tracking, lat, sun, ghi, dni, dhi):
    zenith, azimuth = sun["zenith"].to_numpy(), sun["azimuth"].to_numpy()
    if tracking == "single_axis":
        turned = pvlib.tracking.singleaxis(zenith, azimuth, max_angle=60, backtrack=False)
        tilt, facing = np.nan_to_num(turned["surface_tilt"]), np.nan_to_num(turned["surface_azimuth"])
    else:
        tilt, facing = (lat, 180) if tracking == "fixed" else (np.minimum(zenith, 90), azimuth)
    return pvlib.irradiance.get_total_irradiance(tilt, facing, zenith, azimuth, dni, ghi, dhi, albedo=0.2)["poa_global"]


def ours(sunlift, store, lat, lon, tracking="fixed"):
    site = ["--lat", lat, "--lon", lon, "--litres-per-day", 1000, "--depth", 10, "--set", f"solar.tracking={tracking}"]
    found = sunlift.json("size", "--store", store, *site)["reliability"]
    return found["array_kwh_m2_per_day"], 1000 * found["manual"]["made_kwh"] / found["manual"]["pump"]["pv_wp"]


@pytest.fixture(scope="module", params=["Miami", "Greensboro"])
def typical_year(request, simulate, tmp_path_factory):
    """NREL's hours of beam and diffuse light, which pvlib carries, and a store of their daily totals."""
    if request.param == "Miami":
        hours, place = pvlib.iotools.read_tmy2(DATA / "12839.tm2")
        hours = pd.DataFrame({"ghi": hours.GHI, "dni": hours.DNI, "dhi": hours.DHI, "temp_air": hours.DryBulb / 10})
    else:
        hours, place = pvlib.iotools.read_tmy3(DATA / "723170TYA.CSV")
    lat = place["latitude"]
    times = pd.date_range("2001-01-01 00:30", periods=8760, freq="h", tz="Etc/GMT+5")
    hours = hours[["ghi", "dni", "dhi", "temp_air"]].set_axis(times)
    days = hours.groupby(times.date)
    table = tmp_path_factory.mktemp("tmy") / "days.csv"
    daily = {"tmax": days.temp_air.max(), "tmin": days.temp_air.min(), "rain": 1.0, "sun": days.ghi.sum() / 1000}
    pd.DataFrame(daily).to_csv(table, index_label="date")
    store = simulate(f"""
country = "india"
years = [2001, 2001]
resolution_deg = 0.1
land = {{ bbox = [80.01, {lat + 0.01}, 80.09, {lat + 0.09}], elevation = 100 }}
calendars = {{ crops = ["wheat"], planting = ["11-15"] }}
[weather]
table = {{ path = "{table}", lat = {lat}, lon = 80.05 }}
radiation = {{ column = "sun", units = "kWh/m2" }}
""")
    return store, lat, hours, pvlib.solarposition.ephemeris(times, lat, place["longitude"])


@pytest.mark.parametrize("tracking", ["fixed", "single_axis", "dual_axis"])
def test_yearly_energy_is_within_3_percent_of_pvlib_on_real_hours(sunlift, typical_year, tracking):
    store, lat, hours, sun = typical_year
    light = on_array(tracking, lat, sun, hours.ghi.to_numpy(), hours.dni.to_numpy(), hours.dhi.to_numpy())
    cells = pvlib.temperature.ross(light, hours.temp_air.to_numpy(), noct=45)
    made = 0.86 * pvlib.pvsystem.pvwatts_dc(light, cells, 1, -0.004).sum()
    per_day, kwh_per_kwp = ours(sunlift, store, lat + 0.05, 80.05, tracking)
    print(f"{tracking}: {365_000 * per_day / light.sum() - 1:+.2%} on the array, {kwh_per_kwp / made - 1:+.2%} made")
    assert 365 * per_day == pytest.approx(light.sum() / 1000, rel=0.03)
    assert kwh_per_kwp / (365 * per_day) == pytest.approx(1000 * made / light.sum(), rel=0.01)  # losses and heat


@pytest.mark.parametrize(("lat", "lon"), [(10.25, 77.75), (17.25, 82.25), (25.75, 85.25), (31.25, 75.25)])
def test_a_fixed_array_is_within_3_percent_of_pvlib_on_imd_weather(sunlift, imd_store, lat, lon):
    with xr.open_dataset(imd_store) as store:
        cell = store[["tmax", "tmin", "elevation"]].sel(lat=lat, lon=lon).load()
    times = pd.date_range("2009-01-01 00:30", periods=24 * cell.time.size, freq="h", tz="Asia/Kolkata")
    sun = pvlib.solarposition.ephemeris(times, lat, lon)
    above = pvlib.irradiance.get_extra_radiation(times) * np.cos(np.radians(sun.zenith)).clip(0)
    clearness = np.minimum(0.16 * np.sqrt(cell.tmax - cell.tmin), 0.75 + 2e-5 * cell.elevation).to_numpy()
    daily = clearness * above.to_numpy().reshape(-1, 24).sum(axis=1)
    shape = pvlib.clearsky.haurwitz(sun.zenith).ghi.to_numpy().reshape(-1, 24)
    ghi = (shape * (daily / shape.sum(axis=1))[:, None]).ravel()
    split = pvlib.irradiance.erbs(ghi, sun.zenith.to_numpy(), times)
    light = on_array("fixed", lat, sun, ghi, split.dni.to_numpy(), split.dhi.to_numpy())
    expected = light.sum() / 1000 / cell.time.size
    per_day = ours(sunlift, imd_store, lat, lon)[0]
    print(f"{per_day / expected - 1:+.2%}")
    assert per_day == pytest.approx(expected, rel=0.03)
