"""The outlines and district tables that `python -m tools.districts` ships."""

import io
import json
import re
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely
from shapely.geometry import shape

CONFIGS = Path(__file__).parents[2] / "configs"
COUNTS = {"india": (36, 780), "nepal": (7, 77)}
TABLES = [f"{country}/{name}" for country in COUNTS for name in ("districts", "farmland", "farms", "water")]
TABLES += ["india/groundwater"]

each_country = pytest.mark.parametrize("country", COUNTS)


@cache
def table(name):
    lines = [line for line in (CONFIGS / f"{name}.csv").read_text(encoding="utf-8").splitlines() if line[0] != "#"]
    return pd.read_csv(io.StringIO("\n".join(lines)))


def by_district(name):
    return table(name).set_index(["state", "district"])


@cache
def outlines(name):
    features = json.loads((CONFIGS / f"land/{name}.geojson").read_text())["features"]
    return {(f["properties"].get("state"), f["properties"]["name"]): shape(f["geometry"]) for f in features}


def items(cell):
    return cell.split("|") if isinstance(cell, str) else []


def fold(name):
    return re.sub("[^a-z0-9\u0900-\u097f]", "", name.lower())


def under_field(name, keys):
    return table(f"presets/field/{name}").set_index(keys).combine_first(table(name).set_index(keys))


@each_country
def test_districts_tile_their_states(country):
    states, districts = outlines(country), outlines(f"{country}_districts")
    assert (len(states), len(districts)) == COUNTS[country]
    shapes = list(districts.values())
    assert shapely.is_valid(shapes).all() and shapely.coverage_is_valid(shapes)
    assert not shapely.get_num_interior_rings(shapely.get_parts(shapely.union_all(shapes))).any()
    for (_, state), outline in states.items():
        assert outline.equals(shapely.union_all([each for key, each in districts.items() if key[0] == state])), state


def test_states_are_spelt_as_in_the_table_of_states():
    assert {name for _, name in outlines("india")} == set(table("india/states")["name"]) - {"Any other state"}


def test_islands_and_exclaves_are_kept():
    districts = {name: outline for (_, name), outline in outlines("india_districts").items()}
    assert len(districts["Lakshadweep"].geoms) >= 8
    for name, lon, lat in ("Diu", 70.93, 20.72), ("Puducherry", 82.25, 16.72), ("Puducherry", 75.54, 11.73):
        assert districts[name].distance(shapely.Point(lon, lat)) < 0.02


@pytest.mark.parametrize("name", TABLES)
def test_every_district_is_in_every_table(name):
    rows = by_district(name)
    assert set(rows.index) == set(outlines(f"{name.split('/')[0]}_districts"))
    assert rows.index.is_monotonic_increasing
    assert rows.index.is_unique or name.endswith("farms")
    assert rows["date"].notna().all() and rows["source"].str.fullmatch("[^,]+").all()


@pytest.mark.parametrize("name", [*TABLES, "india/holdings", "nepal/holdings", "india/pins"])
def test_every_fill_mark_is_explained(name):
    notes = "".join(re.findall("^#.*", (CONFIGS / f"{name}.csv").read_text(encoding="utf-8"), re.MULTILINE))
    assert [mark for cell in table(name)["filled"].unique() for mark in items(cell) if f"`{mark}`" not in notes] == []


@each_country
def test_a_name_means_one_district_in_its_state(country):
    rows = table(f"{country}/districts")
    for state, own in rows.groupby("state"):
        aliases = [fold(alias) for cell in own["aliases"] for alias in items(cell)]
        names = [*map(fold, own["district"]), *aliases]
        assert len(names) == len(set(names)), state
        assert not {fold(name) for cell in own["formerly"] for name in items(cell)} & set(aliases), state


def test_every_nepali_district_has_its_devanagari():
    assert table("nepal/districts")["aliases"].str.contains("[\u0900-\u097f]").all()


def test_known_codes_names_and_parents():
    rows = by_district("india/districts")
    assert rows["lgd_code"].dropna().is_unique and rows["lgd_code"].count() > 750
    assert (rows["lgd_code"].isna() == rows["filled"].str.contains("no_code", na=False)).all()
    codes = {("Punjab", "Ludhiana"): 36, ("Maharashtra", "Pune"): 490, ("Puducherry", "Puducherry"): 600}
    assert {key: rows["lgd_code"][key] for key in codes} == codes
    assert "Muktsar" in items(rows["aliases"]["Punjab", "Sri Muktsar Sahib"])
    assert "Faizabad" in items(rows["aliases"]["Uttar Pradesh", "Ayodhya"])
    mulugu = rows.loc["Telangana", "Mulugu"][["formed", "formerly", "former_state"]]
    assert list(mulugu) == [2019, "Jayashankar Bhupalpally|Warangal", "Andhra Pradesh"]
    successors = {name for (_, name), cell in rows["formerly"].items() if "Shahabad" in items(cell)}
    assert successors == {"Bhojpur", "Buxar", "Kaimur", "Rohtas"}


@each_country
def test_farmland_lies_in_its_district(country):
    rows = by_district(f"{country}/farmland")
    shapes = [outlines(f"{country}_districts")[key] for key in rows.index]
    assert shapely.contains_xy(shapes, rows["lon"], rows["lat"]).all()
    assert rows["pumped_ha"].between(0, rows["cropped_ha"]).all()
    assert (rows["cropped_ha"] < shapely.area(shapes) * 111.2**2 * 100 * np.cos(np.radians(rows["lat"]))).all()
    assert set(rows["soil"]) <= set(table("soils")["id"])


def test_the_farmland_of_leh_is_by_the_indus():
    leh = by_district("india/farmland").loc["Ladakh", "Leh"]
    assert (leh["lat"], leh["lon"]) == pytest.approx((34.2, 77.5), abs=0.5)


@each_country
def test_every_cell_of_the_country_has_a_weight(country):
    cells = table(f"land/{country}_farmland")
    assert cells["weight"].between(0.001, 100).all() and (cells[["lat", "lon"]] % 0.25 == 0.125).all(axis=None)
    boxes = shapely.box(cells["lon"] - 0.125, cells["lat"] - 0.125, cells["lon"] + 0.125, cells["lat"] + 0.125)
    assert shapely.covers(shapely.coverage_union_all(boxes.to_numpy()), list(outlines(country).values())).all()


def test_wastes_have_next_to_no_weight():
    weights = table("land/india_farmland").set_index(["lat", "lon"])["weight"]
    gilgit, aksai_chin, rann, ludhiana = (35.875, 74.375), (35.125, 79.375), (24.125, 70.125), (30.875, 75.875)
    assert max(weights[gilgit], weights[aksai_chin], weights[rann]) < weights[ludhiana] / 30


@each_country
def test_farms_follow_the_calendars_and_fit_the_holding(country):
    calendar = under_field(f"{country}/calendars", ["state", "crop", "season"]).to_dict("index")
    days = under_field("crops", "id").filter(like="days_").sum(axis=1)
    for (state, district), farm in table(f"{country}/farms").groupby(["state", "district"]):
        cover = np.zeros(365)
        for row in farm.itertuples():
            own = calendar.get((state.lower().replace(" ", "_"), row.crop, row.season))
            entry = own or calendar["all", row.crop, row.season]
            assert row.planting == entry["planting"], district
            length = days[entry["variety"] if isinstance(entry["variety"], str) else row.crop]
            start = pd.Timestamp(f"2001-{row.planting}").dayofyear
            cover += row.share_percent * ((np.arange(365) - start) % 365 < length)
        assert cover.max() <= 100 and farm["share_percent"].sum() >= 95, district
        assert len(farm) <= 6 and farm["season"].value_counts().max() <= 3 and farm["share_percent"].min() >= 5
        assert farm.groupby("season")["share_percent"].sum().max() <= 100, district


@pytest.mark.parametrize(
    ("district", "main"),
    [
        ("Ludhiana", {"paddy kharif", "wheat rabi"}),
        ("Muzaffarnagar", {"sugarcane kharif"}),
        ("Bharatpur", {"mustard rabi", "wheat rabi"}),
        ("Rajkot", {"cotton kharif"}),
        ("Purba Bardhaman", {"paddy kharif", "paddy rabi", "potato rabi"}),
        ("Thanjavur", {"paddy rabi"}),
        ("Leh", {"barley kharif", "wheat kharif"}),
    ],
)
def test_well_known_farms(district, main):
    farms = table("india/farms")
    largest = farms[farms["district"] == district].nlargest(len(main), "share_percent")
    assert set(largest["crop"] + " " + largest["season"]) == main


@each_country
def test_holdings_have_five_rising_classes(country):
    states = table(f"{country}/holdings").groupby("state")
    assert set(states.groups) == {name for _, name in outlines(country)}
    for _, own in states:
        assert list(own["class"]) == ["marginal", "small", "semi_medium", "medium", "large"]
        assert own["area_ha"].is_monotonic_increasing and own["share_percent"].sum() == pytest.approx(100)


def test_water():
    india = table("india/water")
    assert india["water_table_m"].between(0.5, 150).all()
    assert set(zip(india["type"], india["drawdown_m"], india["floor_m"], strict=True)) == {
        ("open_well", 2, 0),
        ("tube_well", 4, 0),
        ("tube_well", 4, 30),
    }
    assert table("nepal/water")["type"].value_counts().to_dict() == {"stream": 56, "tube_well": 21}


def test_unassessed_groundwater_is_empty():
    rows = by_district("india/groundwater")
    assert (rows[["recharge_ham", "extractable_ham", "extraction_ham"]] != 0).all(axis=None)
    assert rows.loc["Himachal Pradesh"].filter(regex="_ham|stage").isna().all(axis=None)


def test_pins_lie_in_their_districts():
    pins = by_district("india/pins")
    assert pins["pin"].is_unique and pins["pin"].between(110000, 999999).all() and len(pins) > 19400
    shapes = [outlines("india_districts")[key] for key in pins.index]
    assert shapely.dwithin(shapes, shapely.points(pins[["lon", "lat"]]), 0.03).all()
    assert list(pins.index[pins["pin"] == 141001]) == [("Punjab", "Ludhiana")]


def test_the_data_is_small():
    assert sum(path.stat().st_size for path in CONFIGS.rglob("*") if path.is_file()) < 10e6


def test_pumped_areas_sum_to_the_states_wells(shared):
    source = pd.read_csv(shared / "data/farming/india_state_irrigation_by_source_2023-24.csv", index_col="state")
    wells = 1000 * source[["tubewells_kha", "other_wells_kha"]].sum(axis=1).drop("India")
    ours = table("india/farmland").groupby("state")["pumped_ha"].sum()
    for state, hectares in wells[wells > 0].items():
        # Delhi's wells water a little more than its cropped area.
        tolerance = 0.1 if state == "Delhi" else 0.005
        assert ours[state.replace("&", "and")] == pytest.approx(hectares, rel=tolerance), state


def test_cropped_areas_sum_to_icrisats(shared):
    source = pd.read_csv(shared / "data/farming/india_district_land_use.csv").groupby("state")["net_cropped_ha"].sum()
    ours = table("india/farmland").groupby("state")["cropped_ha"].sum()
    # ICRISAT lacks Bastar, and has Haridwar in Uttar Pradesh.
    for state, hectares in source.drop(["Chhattisgarh", "Uttarakhand"]).items():
        assert ours[state] == pytest.approx(hectares, rel=0.03), state
    assert ours.sum() == pytest.approx(140e6, rel=0.03)


def test_groundwater_sums_to_cgwbs(shared):
    source = pd.read_csv(shared / "data/farming/india_district_groundwater_2025.csv")
    theirs = source.groupby(source["state"].map(fold))["total_draft_ham"].sum()
    rows = table("india/groundwater")
    ours = rows.groupby(rows["state"].map(fold))["extraction_ham"].sum().drop("himachalpradesh")
    both = ours.index.intersection(theirs.index)
    assert len(both) > 30 and np.allclose(ours[both], theirs[both], rtol=0.005)


def test_nepals_cropped_area_is_its_monsoon_cereals(shared):
    source = pd.read_csv(shared / "data/farming/nepal_district_cereals.csv")
    monsoon = source[~source["crop"].isin(["Wheat", "Barley"])]["area_ha"].sum()
    assert table("nepal/farmland")["cropped_ha"].sum() == pytest.approx(monsoon, rel=0.02)
