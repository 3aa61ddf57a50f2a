"""`sunlift map`: cells, totals, and inputs that vary in space."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

ADDITIVE = ["pumps", "pumps_sized", "mwp", "cost", "subsidy", "subsidy_centre", "subsidy_state", "water_m3"]


def write_raster(path, values):
    """Two pixels a cell each way, over the box store, from the south-west."""
    coords = {
        "lat": ("lat", np.arange(22.125, 24, 0.25), {"units": "degrees_north"}),
        "lon": ("lon", np.arange(76.125, 79, 0.25), {"units": "degrees_east"}),
    }
    xr.Dataset({"value": (("lat", "lon"), np.broadcast_to(values, (8, 12)).astype("f4"))}, coords).to_netcdf(path)


@pytest.mark.parametrize("country", ["india", "nepal"])
def test_each_cell_equals_size_at_its_centre(sunlift, request, farm, tmp_path, country):
    store = request.getfixturevalue(f"{country}_sample_store")
    (tmp_path / "farm.toml").write_text(farm.replace("0.8 ha", "1.8 ha"))
    sunlift("map", tmp_path / "farm.toml", "--store", store, "-o", tmp_path, "--formats", "csv")
    cells = pd.read_csv(tmp_path / "cells.csv")
    cells[["lat", "lon"]].to_csv(tmp_path / "sites.csv", index_label="id")
    sunlift("batch", "sites.csv", "--store", store, "--defaults", "farm.toml", "-o", "sized.csv", cwd=tmp_path)
    sized = pd.read_csv(tmp_path / "sized.csv")
    columns = ["status", "litres_per_day", "head_m", "hp", "pv_wp", "cost", "subsidy", "message"]
    pd.testing.assert_frame_equal(cells[columns], sized[columns], check_exact=True)
    assert cells.hp.nunique() > 1

    for cell in cells[cells.hp > 0].sample(3, random_state=1).itertuples():
        place = ["--set", f"lat={cell.lat}", "--set", f"lon={cell.lon}"]
        site = sunlift.json("size", tmp_path / "farm.toml", "--store", store, *place)
        assert (site["pump"]["hp"], site["cost"]["subsidy"]) == (cell.hp, cell.subsidy)
        assert site["litres_per_day"] == pytest.approx(cell.litres_per_day, abs=0.01)


def test_totals_split_cells_by_area(study):
    summary = study.run("map")
    cells, regions = study.table(), study.by_region()
    west_share = np.clip((77.1 - (cells.lon - 0.25)) / 0.5, 0, 1)
    assert regions.pumps["West"] == pytest.approx(4 * 2.2)
    assert regions.subsidy["West"] == pytest.approx((cells.subsidy * west_share).sum())
    assert regions.water_m3["East"] == pytest.approx((cells.yearly_m3 * (1 - west_share)).sum(), rel=1e-4)
    assert summary["nation"]["cost"] == pytest.approx(cells.cost.sum())
    for column in ADDITIVE:
        assert regions[column].sum() == pytest.approx(summary["nation"][column], rel=1e-5)


def test_each_side_of_a_border_has_its_own_states_rules(study):
    study.regions([({"name": "Sikkim"}, (76, 22, 77.1, 24)), ({"name": "Orissa"}, (77.1, 22, 79, 24))])
    study.run("map")
    regions = study.by_region()
    assert (regions.subsidy_centre / regions.cost).to_dict() == pytest.approx({"Sikkim": 0.5, "Orissa": 0.3})


def test_land_in_no_region_and_regions_beyond_the_store_are_counted(study):
    study.regions([({"name": "Half in"}, (75, 22, 77, 24))])
    study.run("map")
    assert study.by_region().pumps.to_dict() == pytest.approx({"Half in": 8, "In no region": 16})
    study.write("pumps.csv", "region,pumps\nHalf in,1000\n")
    nation = study.run("map", programme__pumps="pumps.csv")["nation"]
    assert (nation["pumps"], nation["no_data_percent"]) == pytest.approx((1000, 50), rel=1e-3)


def test_depth_from_a_raster(study):
    depths = np.tile(np.arange(12.0), (8, 1)) + 10 * (np.arange(8)[:, None] // 2)
    depths[:2, :2] = np.nan
    write_raster(study.folder / "depth.nc", depths)
    summary = study.run("map", source__depth_m="depth.nc", source__extra_depth_m=5, source__deeper_percent=20)
    cells = study.table()
    expected = (depths.reshape(4, 2, 6, 2).mean(axis=(1, 3)).ravel() + 5) * 1.2
    np.testing.assert_allclose(cells.depth_m, expected, atol=0.01)
    assert cells.status[0] == "no_data"
    assert np.isnan(cells.cost[0])
    assert summary["cells"]["no_data"] == summary["nation"]["pumps_no_data"] == 1


def test_depth_from_a_table_in_feet(study):
    study.write("depth.csv", "Survey of 2020\nname;depth (ft)\n WEST ;100\neast;32,5\n")
    study.run("map", source__depth_m="depth.csv")
    assert study.table().groupby("region").depth_m.mean().to_dict() == pytest.approx({"West": 30.48, "East": 9.91})


def test_depth_from_wells(study):
    study.write("wells.csv", "lat,lon,depth_m\n22.25,76.25,12\n22.25,77.25,40\n23,77,-999\n23,77,NA\n")
    summary = study.run("map", source__depth_m='{ wells = "wells.csv", max_distance_km = 60 }')
    row = study.table().query("lat == 22.25")
    np.testing.assert_allclose(row.depth_m, [12, 26, 40, 40, np.nan, np.nan])
    # Half a degree of longitude at 22.25°N is 51.46 km.
    np.testing.assert_allclose(row.well_distance_km, np.array([0, 1, 0, 1, 2, 3]) * 51.46, atol=0.06)
    assert any("2 wells are left out" in note for note in summary["notes"])


def test_pumps_by_region_follow_the_weights(study):
    write_raster(study.folder / "crop.nc", np.repeat([0, 0, 0, 1, 3, 0], 2))
    study.write("pumps.csv", 'region,pumps\nWest,220\nEast,"1,600"\nAtlantis,80\nTotal,1900\n')
    summary = study.run("map", '[programme]\npumps = "pumps.csv"\nweights = "crop.nc"')
    # West has no weight at all, so its pumps go by area.
    np.testing.assert_allclose(study.table().groupby("lon").pumps.sum(), [100, 100, 20, 400, 1200, 0], atol=0.01)
    assert summary["unmatched"] == ["Atlantis"]
    assert (summary["nation"]["pumps"], summary["nation"]["pumps_no_data"]) == (1900, 80)


def test_hectares_become_pumps(study):
    write_raster(study.folder / "crop.nc", 50)
    nation = study.run("map", '[programme]\nhectares = "crop.nc"\ncoverage_percent = 10')["nation"]
    assert (nation["pumps"], nation["area_ha"]) == pytest.approx((96 * 5 / 0.8, 96 * 5))


def test_names_match_across_spellings_but_not_across_places(study):
    names = ["Jammu and Kashmir", "Odisha", "Chittaurgarh", "North Goa", "Raipur", "Province No. 1"]
    study.regions([({"name": name}, (76 + i / 2, 22, 76.5 + i / 2, 24)) for i, name in enumerate(names)])
    study.write("pumps.csv", "name,pumps\nJ&K,1\nORISSA,2\nChittorgarh,3\nSouth Goa,4\nRampur,5\nKoshi,6\n")
    summary = study.run("map", programme__pumps="pumps.csv")
    assert study.by_region().pumps[names].tolist() == [1, 2, 3, 0, 0, 6]
    assert summary["unmatched"] == ["South Goa", "Rampur"]
    assert any("'Chittorgarh' as 'Chittaurgarh'" in note for note in summary["notes"])
    regions = '{ path = "regions.geojson", aliases = { Rampur = "Raipur" } }'
    assert study.run("map", programme__pumps="pumps.csv", regions=regions)["unmatched"] == ["South Goa"]


def test_districts_of_one_name_are_told_apart_by_state(study):
    places = [("Bihar", "Aurangabad"), ("Bihar", "Gaya"), ("Maharashtra", "Aurangabad")]
    study.regions([({"st_nm": s, "district": d}, (76 + i, 22, 77 + i, 24)) for i, (s, d) in enumerate(places)])
    study.write("districts.csv", "state,district,pumps\nMaharashtra,Aurangabad,7\nBihar,Aurangabad,3\n")
    study.run("map", programme__pumps="districts.csv")
    assert study.table("regions.csv").pumps.tolist() == [3, 0, 7]
    study.write("states.csv", "state,pumps\nBihar,10\n")
    study.run("map", programme__pumps="states.csv")
    assert study.table("regions.csv").pumps.tolist() == [5, 5, 0]
    assert "STATE/Aurangabad" in study.refuses("map", "[regional.Aurangabad]\nsubsidy = 10")


def test_cropping_prices_and_subsidy_by_region(study):
    study.run("map", plots__0__crop="gram", price_factor=1.5, subsidy=80)
    changed = study.table()
    study.run("map")
    plain = study.table()
    expected = changed.where(plain.region == "West", plain)
    study.run("map", '[regional.west]\ncrop = "gram"\nprice_factor = 1.5\nsubsidy = 80')
    pd.testing.assert_frame_equal(study.table(), expected)
    study.write(
        "rules.csv", "region,Crop,area,planting,method,price_factor,subsidy\nWest,gram,0.8 ha,15 Nov,surface,1.5,80\n"
    )
    study.run("map", '[regional]\ntable = "rules.csv"')
    pd.testing.assert_frame_equal(study.table(), expected)


@pytest.mark.parametrize(
    ("sets", "words"),
    [
        ({"lat": 22}, "Remove lat and lon"),
        ({"programe__pumps": 5}, "Did you mean 'programme'"),
        ({"programme__pumps": -5}, "out of range"),
        ({"programme__weights": "twice.csv"}, "Add pumps or hectares"),
        ({"source": "stream"}, "depth to water is not known"),
        ({"source__depth_m": "absent.tif"}, "no such file"),
        ({"source__depth_m": "twice.csv"}, "twice.csv:3"),
        ({"source__depth_m": "swapped.csv"}, "not swapped"),
        ({"source__depth_m": '{ table = "twice.csv", column = "depht" }'}, "Did you mean 'depth'"),
        ({"regions": '{ path = "regions.geojson", name = "nmae" }'}, "Did you mean 'name'"),
        ({"regional__West__climate__warming_c": 1}, "cannot differ by region"),
    ],
)
def test_bad_input_is_refused_and_earlier_output_stays(study, sets, words):
    study.write("twice.csv", "name,depth\nWest,10\nWest,20\n")
    study.write("swapped.csv", "lat,lon,depth_m\n77,23,10\n")
    study.out.mkdir()
    study.write("out/cells.csv", "earlier")
    assert words in study.refuses("map", **sets)
    assert (study.out / "cells.csv").read_text() == "earlier"


def test_an_input_is_never_written_over(study):
    study.out.mkdir()
    study.write("out/regions.csv", "name,pumps\nWest,5\n")
    assert "this is an input" in study.refuses("map", programme__pumps="out/regions.csv")
    assert [path.name for path in study.out.iterdir()] == ["regions.csv"]


def test_a_state_in_a_scenario_is_warned_of(study):
    assert any("does not limit the map" in warning for warning in study.run("map", state="Bihar")["warnings"])
    assert not any("does not limit" in warning for warning in study.run("map")["warnings"])


def test_shares_above_the_whole_are_warned_of(study):
    warnings = study.run("map", subsidy__state_percent=90)["warnings"]
    assert any("over 100% in Madhya Pradesh" in warning for warning in warnings)


@pytest.mark.parametrize("state", ["Bihar", "Haryana", "Kerala"])
@pytest.mark.parametrize("regions", [None, "india_districts.geojson"])
def test_pumps_stay_within_the_stores_own_boundary(sunlift, simulate, shared, farm, tmp_path, state, regions):
    land = shared / "data/land"
    outlines = json.loads((land / "india_states.geojson").read_text())
    outlines["features"] = [one for one in outlines["features"] if state in one["properties"].values()]
    (tmp_path / "state.geojson").write_text(json.dumps(outlines))
    store = simulate(
        f'country = "india"\nyears = [2009, 2009]\nweather.sample = true\nland.boundary = "{tmp_path}/state.geojson"\n'
        'calendars.crops = ["wheat"]\n'
    )
    (tmp_path / "s.toml").write_text(farm + "[programme]\npumps = 100000\n")
    options = ["--set", f"regions={land / regions}"] if regions else []
    rows = sunlift.json("map", tmp_path / "s.toml", "--store", store, *options)["regions"]
    inside = sum(row["pumps"] for row in rows if row.get("within", row["region"]).title() == state)
    assert inside == pytest.approx(100_000)
