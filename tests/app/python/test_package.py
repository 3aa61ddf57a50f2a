"""The Python package gives the numbers of the command line."""

import json
import os
import subprocess
import sys
import tomllib

import numpy as np
import pandas as pd
import pytest
import xarray as xr

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

RUN = """country = "india"
years = [2011, 2013]
[weather]
sample = true
[land]
bbox = [84, 24, 87, 27]
[calendars]
crops = ["wheat", "paddy_ponded"]
planting = ["07-01", "11-15"]
"""
FARM = """subsidy = "pm_kusum"
[[plots]]
crop = "wheat"
area = "1.5 acre"
planting = "11-15"
method = "surface"
[source]
type = "tube_well"
depth_m = 30
"""
SITE = "lat = 25.6\nlon = 85.1\n" + FARM


@pytest.fixture(scope="module")
def store(simulate):
    return simulate(RUN)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="input.toml"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def same_table(frame, path):
    pd.testing.assert_frame_equal(
        frame, pd.read_csv(path, float_precision="round_trip"), check_dtype=False, check_exact=True
    )


def test_simulate_writes_the_same_store(api, sunlift, store, tmp_path):
    calls = []
    made = api.simulate(tomllib.loads(RUN), tmp_path / "s.nc", threads=2, progress=lambda *counts: calls.append(counts))
    xr.testing.assert_equal(made, xr.load_dataset(store))
    assert calls[-1] == (len(calls), len(calls))
    assert api.info(store, verify=True) == sunlift.json("info", store)


@pytest.mark.parametrize("command", ["size", "appraise"])
def test_a_site_from_a_file_or_a_dictionary(api, sunlift, store, saved, command):
    expected = sunlift.json(command, saved(SITE), "--store", store, "--set", "source.depth_m=40")
    function = getattr(api, command)
    assert function(saved(SITE), store, set={"source.depth_m": np.int64(40)}) == expected
    assert function(tomllib.loads(SITE.replace("= 30", "= 40")), api.open(store)) == expected


def test_a_result_as_pandas_and_as_a_report(api, store, tmp_path):
    with pytest.warns(api.SunliftWarning, match="not for planning"):
        result = api.size(tomllib.loads(SITE), store, report=tmp_path / "design.pdf")
    assert result.series()["pump.hp"] == result["pump"]["hp"] > 0
    assert list(result.table("scenarios").head_m) == [scenario["head_m"] for scenario in result["scenarios"]]
    assert (tmp_path / "design.pdf").read_bytes().startswith(b"%PDF")


def test_batch_from_a_file_or_a_frame(api, sunlift, store, saved, tmp_path, monkeypatch):
    sites = pd.DataFrame({"id": list("abc"), "lat": [25.6, 24.4, 60], "lon": 85.1, "depth_m": [20, 45.5, 10]})
    monkeypatch.chdir(tmp_path)
    saved(sites.to_csv(index=False), "sites")  # the name that a frame has in messages
    sunlift("batch", "sites", "--store", store, "--defaults", saved(FARM), "-o", "out.csv")
    for source in ("sites", sites, sites.set_index("id")):
        same_table(api.batch(source, store, defaults=tomllib.loads(FARM)), tmp_path / "out.csv")
    results = api.batch(sites.assign(id=["007", "=1+1", "NA"]), store, defaults=saved(FARM))
    assert list(results.id) == ["007", "=1+1", "NA"] and list(results.status) == ["ok", "ok", "error"]


def test_map(api, sunlift, store, saved, tmp_path):
    sunlift(
        "map", saved(FARM), "--store", store, "-o", tmp_path / "map", "--layers", "subsidy", "--formats", "csv,json,png"
    )
    result = api.map(tomllib.loads(FARM), store)
    assert result.summary == json.loads((tmp_path / "map/summary.json").read_text())
    same_table(result.cells, tmp_path / "map/cells.csv")
    same_table(result.regions, tmp_path / "map/regions.csv")
    np.testing.assert_allclose(result.layers.hp, result.cells.set_index(["lat", "lon"]).hp.to_xarray())
    result.draw("subsidy", tmp_path / "subsidy.png")
    assert (tmp_path / "subsidy.png").read_bytes() == (tmp_path / "map/subsidy.png").read_bytes()


def test_compare(api, sunlift, store, saved, tmp_path):
    scenario = saved(FARM + '[what_if.deeper]\n"source.depth_m" = 45\n')
    sunlift("compare", scenario, "--store", store, "-o", tmp_path / "out", "--formats", "csv,json")
    result = api.compare(scenario, store)
    assert result.summary == json.loads((tmp_path / "out/summary.json").read_text())
    assert list(result.cases.case)[1:] == ["deeper"]
    result.save(tmp_path / "own", ["csv", "json"])
    files = [{path.name: path.read_bytes() for path in (tmp_path / name).rglob("*.*")} for name in ("own", "out")]
    assert files[0] == files[1]
    # In a tube well the water is lifted by 0.95 of the depth.
    assert 0.95 * 15 <= result.differences["deeper"]["head"].min() < 16


def test_bad_input_raises_the_message_of_the_command_line(api, sunlift, store, saved):
    site = saved(SITE.replace("wheat", "weat"))
    with pytest.raises(ValueError, match="Did you mean") as raised:
        api.size(site, store)
    assert raised.type is api.InputError and str(raised.value) in sunlift.refuses("size", site, "--store", store)
    for path in (site, os.fsdecode(b"absent\xff.nc")):
        with pytest.raises(api.InputError):
            api.open(path)
    with pytest.raises(api.InputError, match="finite"):
        api.size({"litres_per_day": float("nan")})


def test_an_exception_in_progress_stops_the_run(api, tmp_path):
    def interrupt(done, tiles):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        api.simulate(tomllib.loads(RUN), tmp_path / "s.nc", progress=interrupt)
    assert not (tmp_path / "s.nc").exists()


def test_a_replaced_store_is_read_again(api, tmp_path):
    needs = []
    for seed in (1, 2):
        api.simulate(tomllib.loads(RUN), tmp_path / "s.nc", set={"weather.seed": seed})
        needs.append(api.size(tomllib.loads(SITE), tmp_path / "s.nc")["monthly_gross_litres"])
    assert needs[0] != needs[1]


def test_the_gil_is_released(api, tmp_path):
    # The engine waits on a pipe that only a Python thread can fill, so with the GIL held this would never end.
    os.mkfifo(tmp_path / "sites.csv")
    script = f"""
import pathlib, threading, sunlift
path = pathlib.Path({str(tmp_path / "sites.csv")!r})
threading.Timer(0.2, path.write_text, ["id,litres_per_day,depth_m\\na,50000,20\\n"]).start()
assert list(sunlift.batch(path, set={{"country": "india"}}).status) == ["ok"]
"""
    package = os.path.dirname(api.__path__[0])
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120, env={**os.environ, "PYTHONPATH": package})


def test_kernels_give_the_numbers_in_the_store(api, store):
    data = xr.load_dataset(store)
    place = {"lat_deg": data.lat.values[:, None], "elevation_m": data.elevation}
    et0 = api.kernels.reference_et(data.tmax, data.tmin, day_of_year=data.time.dt.dayofyear, **place)
    np.testing.assert_array_equal(et0, data.et0)
    for crop, planting in (("wheat", "11-15"), ("paddy_ponded", "07-01")):
        calendar = {"first_year": 2011, "crop": crop, "planting": planting}
        stored = data.sel(crop=crop, planting=planting, schedule="refill")
        for kernel, name in ((api.kernels.root_zone_balance, "rzwb_net"), (api.kernels.etir, "etir_net")):
            np.testing.assert_allclose(kernel(et0, data.rain, **calendar).mean(axis=0), stored[name], atol=0.01)


def test_reference_et_gives_example_18_of_fao_56(api):
    brussels = {"lat_deg": 50.8, "elevation_m": 100, "day_of_year": 187}
    et0 = api.kernels.reference_et(
        21.5, 12.3, vapour_pressure_kpa=1.409, wind_m_s=2.078, radiation_mj=22.07, **brussels
    )
    assert et0 == pytest.approx(3.88, abs=0.01)


def test_pv_energy_of_a_level_array(api):
    # 18 MJ is 5 kWh. Cells that are between 25 and 55 °C lose up to 12%, besides the 14%.
    kwh = api.kernels.pv_energy([18, np.nan], 25, 25, lat_deg=25, day_of_year=[80, 81], tilt_deg=0)
    assert 5 * 0.86 * 0.88 < kwh[0] < 5 * 0.86 and np.isnan(kwh[1])


def test_kernels_keep_gaps_and_refuse_what_is_impossible(api):
    place = {"lat_deg": 20, "elevation_m": 0, "day_of_year": [1, 2, 3, 4]}
    tmax = np.ma.masked_equal([30, np.nan, 10, -999], -999)
    assert list(np.isnan(api.kernels.reference_et(tmax, 15, **place))) == [False, True, True, True]
    rain = np.zeros((365, 2))
    rain[200, 1] = np.nan
    calendar = {"first_year": 2011, "crop": "wheat", "planting": "11-15"}
    need = api.kernels.root_zone_balance(np.full((365, 2), 4), rain, **calendar)
    assert need[..., 0].sum() > 0 and np.isnan(need[..., 1]).all()
    with pytest.raises(api.InputError, match="Check the units"):
        api.kernels.reference_et([305] * 4, 15, **place)
    with pytest.raises(api.InputError, match="does not fit"):
        api.kernels.reference_et([30] * 4, [15] * 3, **place)
    with pytest.raises(api.InputError, match="whole years"):
        api.kernels.etir(np.ones(400), 0, **calendar)
