"""Reliability and economics in `size`, `batch`, `map` and `compare`."""

import io
import json

import numpy_financial as npf
import pandas as pd
import pytest

FARM = """
[source]
depth_m = 20

[[plots]]
crop = "tomato"
area = "1 acre"
planting = "02-01"
method = "surface"
"""


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    path = tmp_path_factory.mktemp("farm") / "farm.toml"
    path.write_text(FARM)
    return path


@pytest.fixture(scope="module")
def ask(sunlift, farm, india_sample_store):
    def run(command, *changes, lat=25.75, lon=85.25):
        sets = [f"--set={change}" for change in (f"lat={lat}", f"lon={lon}", *changes)]
        return sunlift.json(command, farm, "--store", india_sample_store, *sets)

    return run


def test_size_shows_both_and_the_manuals_rule_is_the_default(sunlift, ask, farm, india_sample_store):
    manual, reliable = ask("size", "days_per_month=8"), ask("size", "days_per_month=8", "sizing=reliable")
    assert manual["reliability"] == reliable["reliability"]
    for answer, rule in (manual, "manual"), (reliable, "reliable"):
        assert answer["sizing"] == rule
        assert (answer["pump"], answer["cost"]) == (
            answer["reliability"][rule]["pump"],
            answer["reliability"][rule]["cost"],
        )
        assert answer["recommended"]["pump"] == answer["pump"]
    text = sunlift("size", farm, "--store", india_sample_store, "--lat", 25.75, "--lon", 85.25).stdout
    assert "Manuals' rule" in text
    assert "Reliable" in text


def test_good_years_are_those_with_enough_et(ask):
    for percent in (80, 95, 100):
        found = ask("size", f"reliability.et_percent={percent}")["reliability"]["manual"]
        assert found["good_years"] == sum(
            share >= percent / 100 - 1e-9 for share in found["supplied_share_by_year"].values()
        )
        short = [month for month, litres in enumerate(found["monthly_short_litres"], 1) if litres > 0]
        assert set(short) <= {2, 3, 4, 5, 6, 7}  # the tomato's season


def test_when_no_pump_is_reliable_it_says_so(ask):
    # Four irrigations of 10 mm a month cannot keep a summer crop, whatever the pump.
    changes = ["plots.0.area=0.05 acre", "methods.surface.depth_mm=10", "days_per_month=4"]
    manual, reliable = ask("size", *changes), ask("size", *changes, "sizing=reliable")
    assert (manual["status"], manual["reliability"]["verdict"]) == ("ok", "none_is_reliable")
    assert any("good years" in warning for warning in manual["warnings"])
    assert (reliable["status"], reliable["pump"]) == ("redesign", None)
    assert "good years" in reliable["message"]


def test_the_recommendation_is_reliable_and_meets_the_scenarios(sunlift, india_sample_store):
    # 42,000 litres at 30 m is the 1 HP model's rated output, which it gives only under more sun than Bihar has.
    site = ["size", "--store", india_sample_store, "--lat", 25.75, "--lon", 85.25, "--litres-per-day", 42_000]
    site += ["--head", 30, "--set=scenarios.target_litres_per_day=1000"]
    assert sunlift.json(*site)["recommended"]["pump"]["hp"] == 1
    assert sunlift.json(*site, "--set=sizing=reliable")["recommended"]["pump"]["hp"] >= 2


def test_a_steady_need_at_the_rated_output_is_not_met_under_less_sun(sunlift, india_sample_store):
    site = ["--store", india_sample_store, "--litres-per-day", 42_000, "--head", 30]
    found = sunlift.json("size", *site, "--lat", 25.75, "--lon", 85.25)["reliability"]
    assert (found["manual"]["pump"]["model"], found["verdict"]) == ("Model-I", "too_small")
    share = sum(found["manual"]["monthly_pumped_litres"]) / (42_000 * 20 * 12)
    assert share == pytest.approx(found["array_kwh_m2_per_day"] / 7.15, rel=0.08)
    elsewhere = sunlift.json("size", *site, "--lat", 50, "--lon", 50)
    assert (elsewhere["status"], elsewhere["reliability"]) == ("ok", None)


def assert_row_equals_site(row, site):
    reliability = site["reliability"]
    assert row.size_verdict == reliability["verdict"]
    assert row.hp == site["pump"]["hp"]
    assert row.reliable_hp == reliability["reliable"]["pump"]["hp"]
    assert row.reliability == reliability[site["sizing"]]["good_years"]
    assert row.cheapest == site["summary"]["cheapest"]
    for key, within in {
        "surplus_kwh": 0.51,
        "payback_years": 0.0051,
        "cost_per_m3": 0.00051,
        "co2_avoided_kg": 0.51,
    }.items():
        assert row[key] == pytest.approx(site["summary"][key], abs=within)


def test_batch_columns_equal_the_appraisal_of_each_site(sunlift, ask, farm, india_sample_store, tmp_path):
    sites = tmp_path / "sites.csv"
    sites.write_text("id,lat,lon,sizing\na,25.75,85.25,manual\nb,12.3,77.1,reliable\nc,12.3,77.1,perhaps\n")
    batch = ["batch", sites, "--store", india_sample_store, "--defaults", farm]
    rows = pd.read_csv(io.StringIO(sunlift(*batch).stdout), index_col="id")
    assert_row_equals_site(rows.loc["a"], ask("appraise"))
    assert_row_equals_site(rows.loc["b"], ask("appraise", "sizing=reliable", lat=12.3, lon=77.1))
    assert rows.status["c"] == "error"

    sites.write_text("id,lat,lon\na,25.75,85.25\n")
    assert "reliable_hp" not in sunlift(*batch).stdout
    assert "reliable_hp" in sunlift(*batch, "--set=appraise=true").stdout


def test_map_layers_equal_the_appraisal_and_sum_to_the_totals(sunlift, ask, farm, india_sample_store, tmp_path):
    only = ["--formats", "csv,json,png", "--layers", "size_verdict"]
    sunlift("map", farm, "--store", india_sample_store, "--set=sizing=reliable", *only, "-o", tmp_path)
    cells = pd.read_csv(tmp_path / "cells.csv", index_col=["lat", "lon"])
    for lat, lon in (25.75, 85.25), (12.25, 77.25):
        assert_row_equals_site(cells.loc[lat, lon], ask("appraise", "sizing=reliable", lat=lat, lon=lon))
    assert (cells.reliability.dropna() >= 8).all()
    assert (tmp_path / "size_verdict.png").exists()
    nation = json.loads((tmp_path / "summary.json").read_text())["nation"]
    assert nation["reliable_subsidy"] <= nation["subsidy"] + 1
    assert pd.read_csv(tmp_path / "regions.csv").surplus_kwh.sum() == pytest.approx(nation["surplus_kwh"], rel=1e-4)


def test_compare_totals_the_layers_of_each_case(sunlift, farm, nepal_sample_store):
    what_ifs = ["--what-if", "reliable: sizing=reliable", "--what-if", "tracked: solar.tracking=dual_axis"]
    found = sunlift.json("compare", farm, "--store", nepal_sample_store, "--set=appraise=true", *what_ifs)
    baseline, reliable, tracked = (case["nation"] for case in found["cases"])
    assert reliable["subsidy"] == pytest.approx(baseline["reliable_subsidy"], abs=1)
    assert tracked["surplus_kwh"] > baseline["surplus_kwh"]
    assert tracked["subsidy"] == baseline["subsidy"]


def test_a_pumps_years_do_not_depend_on_the_other_pumps(sunlift, imd_store, tmp_path):
    plots = [("wheat", "11-15"), ("paddy", "07-01")]
    text = "".join(
        f'[[plots]]\ncrop = "{c}"\narea = "1 acre"\nplanting = "{d}"\nmethod = "surface"\n' for c, d in plots
    )
    (tmp_path / "s.toml").write_text("appraise = true\nsource.depth_m = 28\n" + text)

    def cells(*changes):
        sunlift("map", tmp_path / "s.toml", "--store", imd_store, "--formats", "csv", "-o", tmp_path, *changes)
        return pd.read_csv(tmp_path / "cells.csv", index_col=["lat", "lon"])

    every, fewer = cells(), cells("--set=pumps.ac_submersible_model_iv.available=false")
    same_pump = every.model == fewer.model
    assert same_pump[17.25, 80.25] and same_pump.sum() > 500
    assert every.reliability[same_pump].equals(fewer.reliability[same_pump])


@pytest.mark.parametrize("sizing", ["manual", "reliable"])
def test_the_two_sizings_are_totalled_over_the_same_pumps(study, sizing):
    # The manuals' rule finds no pump for the West, where one is reliable. In the East none is, though it finds one.
    regional = '[regional.West]\narea = "2 ha"\n[regional.East]\narea = "0.05 ha"\ndays_per_month = 1\n'
    regional += '"plots.0.irrigation_depth_mm" = 5\n'
    boxes = [("West", (76, 22, 77, 24)), ("Middle", (77, 22, 78, 24)), ("East", (78, 22, 79, 24))]
    study.regions([({"name": name}, box) for name, box in boxes])
    nation = study.run("map", regional, sizing=sizing, appraise="true", reliability__et_percent=80)["nation"]
    cells = study.table()
    both = cells.dropna(subset=["manual_subsidy", "reliable_subsidy"])
    assert 0 < len(both) < min(cells.manual_subsidy.count(), cells.reliable_subsidy.count())
    assert nation["pumps_compared"] == pytest.approx(len(both))
    for column in "manual_subsidy", "reliable_subsidy", "reliable_cost":
        assert nation[column] == pytest.approx(both[column].sum(), abs=len(both))


def test_cost_and_co2_count_the_water_that_is_pumped(sunlift, india_sample_store):
    site = ["appraise", "--store", india_sample_store, "--set=lat=25.75", "--set=lon=85.25", "--set=head_m=30"]
    found = sunlift.json(*site, "--set=litres_per_day=42000")
    pumped_m3 = sum(found["reliability"]["manual"]["monthly_pumped_litres"]) / 1000
    assert pumped_m3 < 0.9 * 42 * 240
    # Diesel at 15% efficiency, with 38 MJ and 2.68 kg of CO₂ in a litre.
    assert found["summary"]["co2_avoided_kg"] == pytest.approx(pumped_m3 * 30 * 9.81e-3 / 0.15 / 38 * 2.68, rel=1e-3)
    life_cycle_cost = found["technologies"]["systems"][0]["financial"]["life_cycle_cost"]
    assert found["summary"]["cost_per_m3"] == pytest.approx(npf.pmt(0.1, 20, -life_cycle_cost) / pumped_m3)


def test_the_payback_comes_from_running_costs_and_not_from_selling_power(ask):
    free = [
        f"economics.technologies.{kind}.{key}_percent=0"
        for kind in ("solar", "diesel")
        for key in ("maintenance", "overhaul")
    ]
    free += [f"economics.technologies.diesel.{key}" for key in ("attendance=0", "cost_per_hour=0", "energy_price=100")]
    found = ask("appraise", *free)
    fuel_litres = found["summary"]["pumped_m3"] * found["head_m"] * 9.81e-3 / 0.15 / 38
    assert found["summary"]["payback_years"] == pytest.approx(
        found["cost"]["beneficiary"] / (100 * fuel_litres), rel=1e-3
    )
    assert ask("appraise", *free, "economics.grid_connected.sell_price=50")["summary"] == found["summary"]


def test_nepals_pump_loses_power_in_its_motor_and_inverter(sunlift, nepal_sample_store):
    site = [
        "size",
        "--store",
        nepal_sample_store,
        "--lat",
        27.25,
        "--lon",
        85.25,
        "--litres-per-day",
        30_000,
        "--head",
        40,
    ]
    run = sunlift.json(*site)["reliability"]["manual"]
    lifted_kwh = sum(run["monthly_pumped_litres"]) * 40 * 9.81 / 3.6e6
    assert lifted_kwh / run["used_kwh"] == pytest.approx(0.65 * 0.8 * 0.95)
