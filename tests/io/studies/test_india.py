"""The national run on IMD's grids, against independent references."""

import json
import subprocess

import numpy as np
import pandas as pd
import pytest
import shapely
import xarray as xr


@pytest.fixture(scope="module")
def info(sunlift, imd_store):
    return sunlift.json("info", imd_store)


def test_every_cell_crop_and_date_is_covered(info, imd_store):
    assert (info["cells"], info["cells_without_data"]) == (1337, 51)
    with xr.open_dataset(imd_store) as store:
        assert store.rzwb_net.shape[1:4] == (42, 24, 12)
        wheat = store.rzwb_net.sel(schedule="refill", crop="wheat", planting="11-15")
        assert int(wheat.notnull().all("month").sum()) == int(wheat.notnull().any("month").sum()) == 1337 - 51
        assert store.et0.sel(lat=11.75, lon=92.75).isnull().all()  # the Andamans


def test_cells_carry_their_share_of_the_boundary(imd_store, shared):
    features = json.loads((shared / "data/land/india_states.geojson").read_text())["features"]
    states = np.array([shapely.make_valid(shapely.geometry.shape(f["geometry"])) for f in features])
    with xr.open_dataset(imd_store) as store:
        lon, lat = (axis.ravel() for axis in np.meshgrid(store.lon, store.lat))
        shares = store.inside_share.fillna(0).values.ravel()
    cells = shapely.box(lon - 0.25, lat - 0.25, lon + 0.25, lat + 0.25)
    cell, state = shapely.STRtree(states).query(cells)
    expected = np.bincount(cell, shapely.area(shapely.intersection(cells[cell], states[state])), len(cells)) / 0.25
    np.testing.assert_allclose(shares, expected.clip(max=1), atol=1e-3)


def test_the_false_zero_years_are_repaired_and_reported(info, imd_store):
    years = pd.DataFrame(info["quality"]["dry_years"]).set_index(["outcome", "lat", "lon"]).sort_index().year
    assert len(years["replaced", 22.5, 92.5]) == 10
    assert len(years["replaced", 23.5, 68.5]) == 9
    assert list(years["replaced", 19.5, 85.5]) == [2009]
    assert list(years["suspect", 23.5, 70.5]) == [2018]
    with xr.open_dataset(imd_store) as store:
        assert store.rain.sel(lat=22.25, lon=92.75).resample(time="YS").sum().min() > 500


def test_demand_matches_the_independent_implementation(simulate, shared, imd_weather):
    path = simulate(f"""
country = "india"
years = [2009, 2018]
{imd_weather}
[land]
soil = "loam"
elevation = 200
[calendars]
crops = ["wheat", "paddy", "tomato", "fruit_tree_high"]
planting = ["02-01", "03-01", "07-01", "11-15"]
[methods.drip]
depth_mm = 10
""")
    reference = pd.read_csv(shared / "reference/imd_demand.csv")
    assert len(reference) == 52
    with xr.open_dataset(path) as store:
        for _, row in reference.iterrows():
            cell = store.sel(lat=row.lat, lon=row.lon)
            if row.variable == "et0_monthly_total":
                ours = cell.et0.groupby("time.month").sum() / 10
            else:
                ours = cell[row.variable].sel(row[["crop", "planting", "schedule"]].dropna().to_dict())
            np.testing.assert_allclose(ours, row["jan":].astype(float), atol=0.1, rtol=0, err_msg=str(row))


def test_sample_weather_follows_the_real_pattern(imd_store, india_sample_store):
    with xr.open_dataset(imd_store) as real, xr.open_dataset(india_sample_store) as sample:
        for name in ("rain", "et0"):
            assert xr.corr(real[name].mean("time"), sample[name].mean("time")) >= 0.8, name


def test_gdal_places_the_store(imd_store):
    raster = f'NETCDF:"{imd_store}":etir_net'
    done = subprocess.run(["gdalinfo", "-json", "-nomd", f'NETCDF:"{imd_store}":soil'], capture_output=True, check=True)
    assert json.loads(done.stdout)["geoTransform"] == [68, 0.5, 0, 37.5, 0, -0.5]
    command = ["gdallocationinfo", "-valonly", "-wgs84", "-b", "1", raster, "85.1", "25.6"]
    value = float(subprocess.run(command, capture_output=True, check=True).stdout)
    with xr.open_dataset(imd_store) as store:
        assert value == pytest.approx(store.etir_net.sel(lat=25.75, lon=85.25)[0, 0, 0].item()) != 0
