"""What Sunlift writes for other tools, as those tools read it."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

WHEAT = ["--crop", "wheat", "--planting", "11-15", "--method", "drip"]


def tool(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout


@pytest.fixture(scope="module")
def wanted(nepal_sample_store):
    with xr.open_dataset(nepal_sample_store) as store:
        return store.rzwb_net.sel(schedule="refill", crop="wheat", planting="11-15").load() / 0.9


@pytest.fixture(scope="module")
def exported(sunlift, nepal_sample_store, tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    for ending in "nc", "tif", "csv":
        sunlift("export", nepal_sample_store, *WHEAT, "-o", folder / f"wheat.{ending}")
    return folder


def test_netcdf_and_csv_hold_the_stores_net_need_over_the_efficiency(exported, wanted):
    gross = xr.load_dataset(exported / "wheat.nc").gross
    assert gross.dims == ("month", "lat", "lon") and gross.units == "mm" and list(gross.month) == list(range(1, 13))
    np.testing.assert_allclose(gross, wanted, rtol=1e-6)
    rows = pd.read_csv(exported / "wheat.csv")
    assert len(rows) == wanted.count() and set(rows.note) == {"sample data, not for planning"}
    np.testing.assert_allclose(
        rows.gross, wanted.sel({name: rows[name].to_xarray() for name in wanted.dims}), atol=1e-4
    )


@pytest.mark.parametrize("name", ["wheat.nc", "wheat.tif"])
def test_gdal_finds_each_month_in_its_place(exported, wanted, name):
    info = json.loads(tool("gdalinfo", "-json", exported / name))
    assert len(info["bands"]) == 12 and "WGS 84" in info["coordinateSystem"]["wkt"]
    assert "not for planning" in json.dumps(info["metadata"])
    months = tool("gdallocationinfo", "-valonly", "-wgs84", exported / name, 86.3, 26.8).split()
    np.testing.assert_allclose(list(map(float, months)), wanted.sel(lat=26.75, lon=86.25), rtol=1e-6)


def test_cdo_reads_the_grid_the_months_and_the_missing_cells(exported, wanted):
    path = exported / "wheat.nc"
    assert "gridtype  = lonlat" in tool("cdo", "-s", "griddes", path)
    february = tool("cdo", "-s", "outputf,%.5f", "-remapnn,lon=86.25_lat=26.75", "-sellevel,2", path)
    assert float(february) == pytest.approx(float(wanted.sel(month=2, lat=26.75, lon=86.25)), abs=1e-4)
    mean = tool("cdo", "-s", "outputf,%.5f", "-fldmean", "-vertsum", path)
    weights = np.cos(np.radians(wanted.lat))
    assert float(mean) == pytest.approx(float(wanted.sum("month", skipna=False).weighted(weights).mean()), rel=1e-4)


def test_an_export_agrees_with_a_site_on_a_date_and_variety_that_the_state_chooses(sunlift, simulate, tmp_path):
    store = simulate(
        'country = "india"\npreset = "field"\nyears = [2011, 2012]\nresolution_deg = 1\nweather.sample = true'
    )
    rice = ["--crop", "rice", "--planting", "kharif", "--method", "surface"]
    assert sunlift.json("export", store, *rice, "-o", tmp_path / "rice.nc")["cells_not_grown"] > 0
    gross = xr.load_dataset(tmp_path / "rice.nc").gross
    assert gross.sel(lat=34.5, lon=77.5).isnull().all()
    for lat, lon in (30.5, 75.5), (11.5, 78.5):
        site = sunlift.json("size", "--store", store, *rice, "--area=1ha", "--depth=10", "--lat", lat, "--lon", lon)
        assert list(gross.sel(lat=lat, lon=lon) * 10_000) == pytest.approx(site["monthly_gross_litres"], abs=1)


def test_a_store_with_no_country_exports_by_etir(sunlift, simulate, tmp_path):
    store = simulate("years = [2011, 2012]\nweather.sample = true\nland.bbox = [76, 24, 77, 25]")
    sunlift("export", store, *WHEAT, "--set", "demand=etir", "-o", tmp_path / "wheat.nc")
    net = xr.load_dataset(store).etir_net.sel(crop="wheat", planting="11-15")
    np.testing.assert_allclose(xr.load_dataset(tmp_path / "wheat.nc").gross, net / 0.9, rtol=1e-6)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([*WHEAT, "-o", "a.png"], ".nc, .tif or .csv"),
        (["--crop", "wheet", *WHEAT[2:], "-o", "a.nc"], "Did you mean 'wheat'"),
        (["--crop", "paddy_ponded", *WHEAT[2:], "-o", "a.nc"], "drip"),
        ([*WHEAT, "--set", "climate.warming_c=2", "-o", "a.nc"], "takes only"),
        ([*WHEAT[2:], "-o", "a.nc"], "--crop"),
    ],
)
def test_bad_exports_are_refused(sunlift, nepal_sample_store, tmp_path, options, words):
    assert words in sunlift.refuses("export", nepal_sample_store, *options, cwd=tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_an_export_replaces_an_earlier_one_and_never_a_store(sunlift, nepal_sample_store, exported, tmp_path):
    sunlift("export", nepal_sample_store, *WHEAT, "-o", shutil.copy(exported / "wheat.nc", tmp_path))
    other = shutil.copy(nepal_sample_store, tmp_path / "other.nc")
    assert "is a store" in sunlift.refuses("export", nepal_sample_store, *WHEAT, "-o", other)
    assert "input" in sunlift.refuses("export", nepal_sample_store, *WHEAT, "-o", nepal_sample_store)


def test_the_cf_checker_finds_no_error_or_warning(sunlift, simulate, exported, tmp_path):
    store = simulate('country = "nepal"\npreset = "field"\nyears = [2011, 2012]\nweather.sample = true')
    only = ["--store", store, "--formats", "nc"]
    sunlift("map", *only, "-o", tmp_path / "map")
    sunlift("compare", *only, "--what-if", "free: subsidy=100", "-o", tmp_path / "compare")
    sunlift("allocate", *only, "--budget", "5 crore", "-o", tmp_path / "allocate")
    files = [store, exported / "wheat.nc", *tmp_path.rglob("*.nc")]
    assert len(files) == 5
    checker = Path(sys.executable).with_name("compliance-checker")
    # Its test that a coordinate rises stops at one that is text, as the store's crops are.
    options = ["--test=cf:1.8", "--skip-checks=check_coordinate_variables_strict_monotonicity", "--format=json_new"]
    subprocess.run([checker, *options, "-o", tmp_path / "report.json", *files], capture_output=True)
    reports = [report["cf:1.8"] for report in json.loads((tmp_path / "report.json").read_text()).values()]
    assert len(reports) == len(files) and all(report["possible_points"] > 20 for report in reports)
    checks = [check for report in reports for check in report["high_priorities"] + report["medium_priorities"]]
    assert [message for check in checks for message in check["msgs"]] == []
