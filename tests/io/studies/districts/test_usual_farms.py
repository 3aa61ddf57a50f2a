"""Maps with no scenario, or with only a part of one."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

SUMS = ["pumps", "mwp", "cost", "subsidy_centre", "subsidy_state", "farmer_share", "water_m3", "area_ha"]
IN_JAISALMER = (26.75, 70.75)  # a cell that no other district touches


def cell_of(folder, place=IN_JAISALMER):
    return pd.read_csv(folder / "cells.csv").set_index(["lat", "lon"]).loc[place]


def test_pumps_follow_the_table_that_is_named(mapped, listed):
    land = listed("farmland")
    for follow, column in {"irrigation": "pumped_ha", "cropland": "cropped_ha"}.items():
        _, regions = mapped("--by=district", programme__follow=follow, programme__pumps=1e6)
        found = regions.reset_index().set_index(["within", "region"]).pumps
        wanted = 1e6 * land.set_index(["state", "district"])[column] / land[column].sum()
        assert found.to_dict() == pytest.approx(wanted.to_dict(), rel=1e-3, abs=0.01)


def test_states_are_the_sums_of_their_districts(mapped):
    (by_state, states), (by_district, districts) = mapped(), mapped("--by=district")
    assert (len(states), len(districts)) == (36, 780)
    assert np.allclose(districts.groupby("within")[SUMS].sum(), states[SUMS].fillna(0).sort_index(), rtol=1e-6, atol=1)
    assert by_state["nation"] == pytest.approx(by_district["nation"], rel=1e-6)
    assert sum(size["pumps"] for size in by_state["sizes"]) == pytest.approx(by_state["nation"]["pumps_sized"])


def test_each_class_is_sized_alone_and_the_largest_get_the_biggest_subsidised_pump(
    mapped, sunlift, india, listed, tmp_path
):
    mapped("--region=Jaisalmer", "-o", "out", "--formats=csv")
    crops = listed("farms").query("district == 'Jaisalmer'")
    water = listed("water").set_index("district").loc["Jaisalmer"]
    classes = listed("holdings").query("state == 'Rajasthan'")
    answers = []
    for hectares in classes.area_ha:
        site = f"lat = {IN_JAISALMER[0]}\nlon = {IN_JAISALMER[1]}\nsource.type = '{water.type}'\n"
        site += f"source.depth_m = {water.water_table_m + water.drawdown_m}\n"
        for crop in crops.itertuples():
            area = f"{hectares * crop.share_percent / 100} ha"
            site += (
                f"[[plots]]\ncrop = '{crop.crop}'\narea = '{area}'\nplanting = '{crop.planting}'\nmethod = 'surface'\n"
            )
        (tmp_path / "site.toml").write_text(site)
        found = sunlift.json("size", tmp_path / "site.toml", "--store", india)
        if found["status"] != "ok" or found["pump"]["hp"] > 7.5:
            found = sunlift.json("size", tmp_path / "site.toml", "--store", india, "--hp=7.5")
        answers.append([found["pump"]["hp"], found["cost"]["total"], found["cost"]["subsidy"], found["served_share"]])
    assert answers[0][3] == 1 > answers[-1][3]
    wanted = np.average(answers, axis=0, weights=classes.share_percent)
    assert list(cell_of(tmp_path / "out")[["hp", "cost", "subsidy", "served_share"]]) == pytest.approx(wanted, rel=2e-3)


def test_a_region_gets_all_of_a_number_and_its_own_part_of_a_table(mapped, tmp_path):
    whole = mapped("--by=district")[1].query("within == 'Bihar'")
    summary, bihar = mapped("--region=Bihar", "--by=district", "-o", "out", "--formats=csv", programme__pumps=5000)
    assert mapped("--region=Bihar")[0]["nation"]["pumps"] == pytest.approx(whole.pumps.sum())
    assert list(bihar.index) == list(whole.index)
    assert np.allclose(bihar.cost, whole.cost * 5000 / whole.pumps.sum(), rtol=1e-5)
    assert set(pd.read_csv(tmp_path / "out/cells.csv").within) == {"Bihar"}
    assert summary["nation"]["pumps"] == pytest.approx(5000)

    (tmp_path / "pumps.csv").write_text("state,pumps\nBihar,100\nPunjab,900\n")
    summary, nalanda = mapped("--region=Nalanda", programme__pumps="pumps.csv")
    assert nalanda.pumps.to_dict() == pytest.approx(
        {"Nalanda": 100 * whole.pumps["Nalanda"] / whole.pumps.sum()}, rel=1e-3
    )
    assert list(mapped("--region=Orissa", "--region=Goa")[1].index) == ["Goa", "Odisha"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--region=Bihr Prdsh"], "--region"),
        (["--region=Keralam Nadu"], "no "),
        (["--region=Hamirpur"], "'Hamirpur, Himachal Pradesh' or 'Hamirpur, Uttar Pradesh'"),
        (["--region=Nalanda", "--by=state"], "is a district"),
        (["--by=cells"], "unknown value 'cells'"),
        (["--set=planting=11-15"], "Give the crop"),
        (["--set=programme.follow=wells"], "unknown value 'wells'"),
    ],
)
def test_bad_input_is_refused(sunlift, india, flags, words):
    assert words in sunlift.refuses("map", "--store", india, *flags)


def test_a_scenario_keeps_what_it_leaves_out(mapped, tmp_path):
    def cell(**sets):
        mapped("--region=Jaisalmer", "-o", "out", "--formats=csv", **sets)
        return cell_of(tmp_path / "out")

    usual = cell()
    shallow, drip, sized = cell(depth_m=5), cell(method="drip"), cell(area="2ha")
    assert (shallow.depth_m, shallow.litres_per_day) == (5, usual.litres_per_day)
    assert drip.depth_m == sized.depth_m == usual.depth_m
    assert drip.litres_per_day == pytest.approx(usual.litres_per_day * 0.6 / 0.9, rel=1e-4)
    assert (
        cell(holding="2ha").litres_per_day
        == sized.litres_per_day
        == pytest.approx(2 * cell(area="1ha").litres_per_day, abs=1)
    )
    own = cell(crop="gram", area="2ha", planting="usual", method="surface", depth_m=usual.depth_m)
    assert cell(crop="gram", area="2ha").cost == cell(crop="gram", holding="2ha").cost == own.cost
    assert cell(source__deeper_percent=50).depth_m == pytest.approx(1.5 * usual.depth_m, abs=0.01)


def test_a_large_farm_of_ones_own_stays_in_the_totals_only_under_field(mapped):
    farm = {"crop": "wheat", "area": "40ha", "planting": "11-15", "method": "surface", "depth_m": 20}
    summary = mapped("--region=Punjab", **farm)[0]
    field = summary["nation"]
    assert any("100.0% of the farms are too large" in warning for warning in summary["warnings"])
    assert (field["pumps_redesign"], field["mean_hp"]) == (0, 7.5)
    assert field["mean_served_share"] < 0.5
    assert mapped("--region=Punjab", preset="manual", **farm)[0]["nation"]["pumps_sized"] == 0


def test_sizing_for_reliability_tries_the_whole_farm_first(mapped, sunlift, india, tmp_path):
    farm = {
        "crop": "wheat",
        "area": "3ha",
        "planting": "11-15",
        "method": "surface",
        "depth_m": 30,
        "sizing": "reliable",
    }
    sets = [f"--set={key}={value}" for key, value in farm.items()]
    site = sunlift.json("size", "--store", india, "--lat", IN_JAISALMER[0], "--lon", IN_JAISALMER[1], *sets)
    mapped("--region=Jaisalmer", "-o", "out", "--formats=csv", **farm)
    assert site["reliability"]["manual"]["pump"]["hp"] > 7.5 >= site["pump"]["hp"] == cell_of(tmp_path / "out").hp
    assert cell_of(tmp_path / "out").served_share == 1


def test_hectares_are_those_of_the_holdings(mapped):
    nation = mapped("--region=Kerala", programme__hectares=1000)[0]["nation"]
    assert nation["area_ha"] == pytest.approx(1000, rel=0.01)


def test_a_border_of_ones_own_is_split_by_farmland(mapped, tmp_path):
    """Two outlines that cut India at a meridian through the middle of a column of cells."""
    boxes = {"West": (60, 79.25), "East": (79.25, 100)}
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[[w, 0], [e, 0], [e, 40], [w, 40], [w, 0]]]},
        }
        for name, (w, e) in boxes.items()
    ]
    (tmp_path / "halves.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert mapped(regions="halves.geojson")[0]["nation"] == pytest.approx(mapped()[0]["nation"], rel=1e-3, abs=1)


def test_another_makers_states_get_the_same_pumps(mapped, shared):
    theirs, ours = mapped(regions=shared / "data/land/india_states.geojson")[1].pumps, mapped()[1].pumps
    large = ours.index[ours > 10_000]
    assert np.allclose(theirs[large], ours[large], rtol=0.03)


def test_the_manual_preset_borrows_crops_and_spreads_by_area(mapped, india_sample_store):
    summary, states = mapped(store=india_sample_store)
    assert states.pumps.idxmax() == "Rajasthan"
    assert any("has no" in note and "berseem" in note for note in summary["notes"])
    assert summary["nation"]["pumps_sized"] > 0.95 * summary["nation"]["pumps"]


def test_the_built_in_soil_is_that_of_its_source(simulate, shared):
    run = 'country = "india"\nyears = [2009, 2009]\nweather.sample = true\ncalendars.crops = ["wheat"]\n'
    source = f"--set=land.soil={shared}/data/land/GLDASp4_soilfraction_025d.nc4"
    field, given, manual = (
        xr.load_dataset(simulate(run, flag)).soil for flag in ("--set=preset=field", source, "--set=preset=manual")
    )
    assert ((field == given).sum() / given.count()) > 0.99
    assert len(np.unique(manual.values[manual.notnull()])) == 1 < len(np.unique(field.values[field.notnull()]))
