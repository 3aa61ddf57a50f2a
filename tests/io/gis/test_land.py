"""Boundaries, soil and elevation from small synthetic files."""

import json
import subprocess

import numpy as np
import pytest
import xarray as xr

RUN = 'years = [2011, 2011]\nweather.sample = true\ncalendars = { crops = ["wheat"], planting = ["11-15"] }\n[land]\n'
BOX = "bbox = [78, 20, 79, 21]\n"


def raster(path, **fields):
    """Four pixels to a cell, over the four cells of BOX, from the south."""
    coords = {
        "lat": ("lat", 20.125 + np.arange(4) / 4, {"units": "degrees_north"}),
        "lon": ("lon", 78.125 + np.arange(4) / 4, {"units": "degrees_east"}),
    }
    xr.Dataset({name: (("lat", "lon"), np.array(v, "f4")) for name, v in fields.items()}, coords).to_netcdf(path)
    return path


def by_cell(values):
    return np.kron(values, np.ones((2, 2)))


def soils(path):
    soil = xr.load_dataset(path).soil
    return [soil.flag_meanings.split()[int(code)] for code in soil.values.ravel()]


@pytest.mark.parametrize("whole", [1, 100, 1000])
def test_sand_and_clay_are_averaged_and_then_classified(sunlift, simulate, tmp_path, whole):
    sand, clay = by_cell([[0.92, 0.2], [0.3, np.nan]]), by_cell([[0.03, 0.6], [0.33, np.nan]])
    sand[0, :2], clay[0, :2] = 0.4, 0.2  # sand beside loam makes sandy loam
    store = simulate(f'{RUN}{BOX}soil = "{raster(tmp_path / "soil.nc", sand=whole * sand, clay=whole * clay)}"')
    assert soils(store) == ["sandy_loam", "clay", "sandy_clay_loam", "loam"]
    assert sunlift.json("info", store)["quality"]["flagged_cells"]["soil_assumed"] == 1


def test_a_raster_of_classes_gives_the_commonest(simulate, tmp_path):
    classes = by_cell([[1, 12], [4, 3]])
    classes[0, 0] = 12
    path = raster(tmp_path / "classes.nc", texture=classes)
    assert soils(simulate(f'{RUN}{BOX}soil = "{path}"')) == ["sand", "clay", "loam", "sandy_loam"]
    named = f'soil = {{ path = "{path}", classes = {{ 1 = "clay", 12 = "sand" }} }}'
    assert soils(simulate(RUN + BOX + named)) == ["clay", "sand", "loam", "loam"]


def test_elevation_is_the_mean_and_gaps_take_the_built_in_value(sunlift, simulate, tmp_path):
    metres = by_cell([[100, 3500], [700, np.nan]])
    metres[0, 0] = 500
    store = simulate(f'{RUN}{BOX}elevation = "{raster(tmp_path / "dem.nc", height=metres)}"')
    builtin = xr.load_dataset(simulate(RUN + BOX)).elevation
    np.testing.assert_allclose(xr.load_dataset(store).elevation, [[200, 3500], [700, builtin[1, 1]]])
    info = sunlift.json("info", store)
    assert "1 cells" in info["land"]["elevation"] and info["quality"]["flagged_cells"]["high"] == 1


def test_built_in_elevation_agrees_with_wfde5(india_sample_store, shared):
    theirs = xr.load_dataset(shared / "data/land/ASurf_WFDE5_elevation_16N-39N.nc").ASurf
    with xr.open_dataset(india_sample_store) as store:
        assert xr.corr(store.elevation, theirs) > 0.98
        assert abs(store.elevation - theirs).median() < 50


def test_a_projected_boundary_with_a_hole(simulate, tmp_path):
    def square(west, south, side):
        return [[west, south], [west, south + side], [west + side, south + side], [west + side, south], [west, south]]

    outline = {"type": "Polygon", "coordinates": [square(78.25, 20.25, 0.5), square(78.3, 20.3, 0.1)]}
    (tmp_path / "area.geojson").write_text(json.dumps(outline))
    subprocess.run(["ogr2ogr", "-t_srs", "EPSG:32644", tmp_path / "area.gpkg", tmp_path / "area.geojson"], check=True)
    store = xr.load_dataset(simulate(f'{RUN}boundary = "{tmp_path / "area.gpkg"}"'))
    np.testing.assert_allclose(store.inside_share, [[0.21, 0.25], [0.25, 0.25]], atol=1e-5)


def test_with_no_soil_the_output_says_that_loam_is_assumed(sunlift, nepal_sample_store):
    assert "loam, assumed" in sunlift("info", nepal_sample_store).stdout
    assert sunlift.json("info", nepal_sample_store)["cells"] == 82
