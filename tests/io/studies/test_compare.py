"""`sunlift compare`: what-ifs, sweeps and the search for a planting date."""

import numpy as np
import pandas as pd
import pytest


def cases(summary):
    return {case["name"]: case for case in summary["cases"]}


def test_a_what_if_that_changes_nothing_gives_zero_everywhere(study):
    what_ifs = f"""
[what_if.empty]
[what_if.same]
method = "surface"
price_factor = 1
source.deeper_percent = 0
[what_if.climate]
climate = {{ warming_c = 0, rain_factor = 1 }}
[what_if.store]
climate.store = "{study.store}"
"""
    study.run("compare", what_ifs)
    for name in ["comparison.csv", "regions.csv"]:
        assert (study.table(name).filter(like="change_") == 0).all(axis=None)
    for name in ["empty", "same", "climate", "store"]:
        changes = study.table(f"{name}/change_cells.csv")
        assert (changes[["subsidy", "cost", "hp", "demand", "water", "head"]] == 0).all(axis=None)
        assert set(changes.status) == {"no change"}


def test_a_what_if_equals_the_map_of_the_changed_scenario(study):
    before = study.run("map")["nation"]
    cells_before = study.table()
    after = study.run("map", **{"plots.0.method": "drip", "subsidy": 80})["nation"]
    cells_after = study.table()
    drip = cases(study.run("compare", "", "--what-if", "drip: method=drip, subsidy=80"))["drip"]["nation"]
    assert drip["subsidy"] == after["subsidy"]
    assert drip["change_cost"] == pytest.approx(after["cost"] - before["cost"])
    assert drip["water_m3"] == pytest.approx(before["water_m3"] * 0.45 / 0.9, rel=1e-5)
    np.testing.assert_allclose(study.table("drip/change_cells.csv").subsidy, cells_after.subsidy - cells_before.subsidy)


def test_a_what_if_reaches_regions_with_settings_of_their_own(study):
    summary = study.run("compare", "[regional.West]\nsubsidy = 10\n[what_if.half]\nsubsidy = 50")
    assert [region["subsidy"] / region["cost"] for region in cases(summary)["half"]["regions"]] == pytest.approx(
        [0.5] * 2
    )


def test_like_for_like_leaves_out_pumps_that_turn_to_redesign(study):
    deep = cases(study.run("compare", "[what_if.deep]\nregional.West.source.depth_m = 400"))["deep"]["nation"]
    assert deep["pumps_redesign"] == pytest.approx(8.8)
    assert deep["change_subsidy"] < 0
    assert deep["like_for_like_change_subsidy"] == 0
    assert set(study.table("deep/change_cells.csv").query("region == 'West'").status) == {"now needs a redesign"}


def test_climate_is_compared_by_etir_on_both_sides(study):
    what_ifs = "[what_if.hot]\nclimate.warming_c = 2\n[what_if.wet]\nclimate.rain_factor = 1.5\n"
    etir = study.run("map", demand="etir")["nation"]
    found = cases(study.run("compare", what_ifs))
    assert found["hot"]["against"] == "baseline (ETIR)"
    assert found["baseline (ETIR)"]["nation"]["water_m3"] == etir["water_m3"]
    assert (study.table("hot/change_cells.csv").water > 0).all()
    assert (study.table("wet/change_cells.csv").water < 0).all()
    assert cases(study.run("compare", what_ifs, demand="rzwb"))["hot"]["against"] == "baseline"


def test_a_second_store_gives_its_own_weather(study, simulate, nepal_sample_store):
    other = simulate(
        'country = "india"\nyears = [2012, 2013]\n[weather]\nsample = true\n[land]\nbbox = [76, 22, 79, 24]\n'
        '[calendars]\ncrops = ["gram"]\n'
    )
    found = cases(study.run("compare", f'[what_if.later]\nclimate.store = "{other}"'))["later"]["nation"]
    assert "other cells" in study.refuses("compare", f'[what_if.x]\nclimate.store = "{nepal_sample_store}"')
    study.store = other
    assert found["water_m3"] == study.run("map", demand="etir")["nation"]["water_m3"]
    assert found["change_water_m3"] != 0


def test_a_sweep_gives_a_row_for_each_value(study):
    study.run("compare", "", "--sweep", "subsidy=0:99.9:0.1")
    sweep = study.table("comparison.csv")[1:]
    assert sweep.case.iloc[3] == "subsidy = 0.3"
    np.testing.assert_allclose(sweep.subsidy / sweep.cost, np.arange(1000) / 1000, atol=1e-6)


def test_the_best_planting_date_is_the_best_of_all_tried(study):
    dates = ["12-12", "12-22", "01-01", "01-11"]
    tried = []
    for date in dates:
        study.run("map", demand="etir", plots__0__planting=date)
        tried.append(study.table().assign(planting=date))
    best = pd.concat(tried).sort_values(["lat", "lon", "hp", "pv_wp", "litres_per_day"]).groupby(["lat", "lon"]).head(1)
    study.run("map", '[best_planting]\nfrom = "12 Dec"\nto = "11 Jan"\nstep_days = 10')
    columns = ["planting", "hp", "litres_per_day"]
    pd.testing.assert_frame_equal(study.table()[columns], best[columns].reset_index(drop=True))


def test_names_of_what_ifs_stay_inside_the_folder(study):
    summary = study.run("compare", '[what_if."../x"]\n[what_if.X]\n[what_if."=1+1"]\n[what_if.baseline]\n')
    assert [case["folder"] for case in summary["cases"][1:]] == ["x", "x_2", "1_1", "baseline_4"]
    assert "'=1+1" in (study.out / "comparison.csv").read_text()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([], "nothing to compare"),
        (["--what-if", "subsidi=5"], "Did you mean 'subsidy'"),
        (["--what-if", "drip"], "has no key"),
        (["--what-if", "country=nepal"], "cannot change"),
        (["--sweep", "subsidy=0:100:1e-6"], "may have 10000 values"),
        (["--sweep", "subsidy=10,200,30"], "out of range"),
    ],
)
def test_bad_what_ifs_are_refused(study, flags, words):
    assert words in study.refuses("compare", "", *flags)


def test_like_for_like_counts_the_pumps_that_are_served_on_both_sides(study):
    summary = study.run("compare", "[what_if.more]\nsubsidy = 80\nregional.West.source.depth_m = 400", subsidy=60)
    east = next(region for region in cases(summary)["baseline"]["regions"] if region["region"] == "East")
    assert cases(summary)["more"]["nation"]["like_for_like_change_subsidy"] == pytest.approx(0.2 * east["cost"])


def test_a_sweep_of_a_dotted_key_can_be_saved(study):
    study.run("compare", "", "--sweep", "source.depth_m=10:30:10")
    assert list(study.table("comparison.csv").case)[1:] == [f"source.depth_m = {depth}" for depth in (10, 20, 30)]
