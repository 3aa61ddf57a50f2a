"""The rasters, vectors and pictures of a map, read back by other programs."""

import json
import sqlite3
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import matplotlib.image
import numpy as np
import pandas as pd
import pytest
import xarray as xr

EXAMPLES = Path(__file__).resolve().parents[3] / "configs/examples"


def tool(*args, **options):
    return subprocess.run(list(map(str, args)), capture_output=True, text=True, check=True, **options).stdout


@pytest.fixture(scope="module")
def nepal(sunlift, nepal_sample_store, tmp_path_factory):
    """Every output of the example."""
    folder = tmp_path_factory.mktemp("nepal")
    sunlift("map", EXAMPLES / "nepal_scenario.toml", "--store", nepal_sample_store, "-o", folder)
    return folder


@pytest.mark.parametrize("raster", ["{}/subsidy.tif", "NETCDF:{}/layers.nc:subsidy"])
def test_gdal_places_each_value_at_its_cell(nepal, raster):
    cells = pd.read_csv(nepal / "cells.csv")
    info = json.loads(tool("gdalinfo", "-json", raster.format(nepal)))
    assert info["geoTransform"] == [cells.lon.min() - 0.25, 0.5, 0, cells.lat.max() + 0.25, 0, -0.5]
    assert 'ID["EPSG",4326]' in info["coordinateSystem"]["wkt"]
    places = "".join(f"{cell.lon + 0.2} {cell.lat - 0.2}\n" for cell in cells.itertuples())
    values = tool("gdallocationinfo", "-valonly", "-wgs84", raster.format(nepal), input=places).split()
    np.testing.assert_allclose(np.array(values, dtype=float), cells.subsidy, atol=0.005)


def test_netcdf_holds_every_layer_with_fill_outside(nepal):
    cells = pd.read_csv(nepal / "cells.csv")
    with xr.open_dataset(nepal / "layers.nc") as layers:
        at_cells = layers.sel(lat=xr.DataArray(cells.lat), lon=xr.DataArray(cells.lon))
        for layer, column in {"demand": "litres_per_day", "head": "head_m", "farmer_share": "beneficiary"}.items():
            np.testing.assert_allclose(at_cells[layer], cells[column], atol=0.005)
        np.testing.assert_allclose(at_cells.kwp * 1000, cells.pv_wp)
        assert int(layers.status.count()) == len(cells) < layers.status.size
        high = layers.flags.flag_masks[layers.flags.flag_meanings.split().index("high")]
        is_high = at_cells.flags.values.astype(int) & int(high) > 0
        assert is_high.any()
        assert is_high.tolist() == cells["flags"].str.contains("high", na=False).tolist()
        assert layers.warning == "sample data, not for planning"


def test_geopackage_holds_cells_and_regions(nepal):
    with sqlite3.connect(nepal / "layers.gpkg") as database:
        for name in ["cells", "regions"]:
            found = pd.read_sql(f"select subsidy from {name}", database)
            np.testing.assert_allclose(found.subsidy, pd.read_csv(nepal / f"{name}.csv").subsidy, atol=0.005)
    query = "select count(*) as n from cells c, regions r where c.region = r.region and st_intersects(c.geom, r.geom)"
    cells = len(pd.read_csv(nepal / "cells.csv"))
    assert f"= {cells}\n" in tool("ogrinfo", "-q", "-sql", query, nepal / "layers.gpkg")


def test_pictures_say_what_they_show(nepal):
    text = " ".join(tool("pdftotext", nepal / "subsidy.pdf", "-").split())
    for words in ["Subsidy for one pump", "NPR", "Sample data, not for planning", "Weather:", "not authoritative"]:
        assert words in text
    assert ET.parse(nepal / "hp.svg").getroot().tag.endswith("svg")
    briefing = tool("pdftotext", "-layout", nepal / "briefing.pdf", "-")
    assert all(name in briefing for name in pd.read_csv(nepal / "regions.csv").region)


def test_redesign_and_no_data_look_like_nothing_else(study):
    def shares():
        pixels = (matplotlib.image.imread(study.out / "cost.png") * 255).round()
        return [(pixels == colour).all(axis=2).mean() for colour in ([0xC4, 0xC8, 0xCC], [0xB2, 0x18, 0x2B])]

    study.run("map", "", "--layers", "cost", formats="png")
    assert max(shares()) < 1e-3
    study.write("depth.csv", "name,depth_m\nWest,400\n")
    study.run("map", "", "--layers", "cost", formats="png", source__depth_m="depth.csv")
    assert min(shares()) > 5e-3


def test_users_text_stays_text(study):
    study.regions([({"name": "=1+1"}, (76, 22, 77, 24)), ({"name": "<b>x</b> बिहार"}, (77, 22, 79, 24))])
    study.run("map", "", "--layers", "hp", formats="csv,pdf,svg", title='"<i>a</i> & b"')
    text = tool("pdftotext", study.out / "briefing.pdf", "-")
    assert all(words in text for words in ["<i>a</i> & b", "<b>x</b>", "=1+1"])
    assert "\n'=1+1," in (study.out / "regions.csv").read_text()
    assert not [node for node in ET.parse(study.out / "regions.svg").iter() if node.tag.endswith(("}b", "}i"))]


@pytest.mark.parametrize("command", ["map", "compare", "allocate"])
@pytest.mark.parametrize("country", ["india", "nepal"])
def test_the_examples_need_no_other_file(sunlift, request, tmp_path, country, command):
    store = request.getfixturevalue(f"{country}_sample_store")
    only = ["--formats", "json,pdf", "--layers", "funded" if command == "allocate" else "hp"]
    done = sunlift(command, EXAMPLES / f"{country}_scenario.toml", "--store", store, "-o", tmp_path, *only)
    assert "not for planning" in done.stdout
    assert json.loads((tmp_path / "summary.json").read_text())["unmatched"] == []
    assert "Assumptions and cautions" in tool("pdftotext", tmp_path / "briefing.pdf", "-")
