"""`sunlift allocate`: budgets, floors, caps and exclusions."""

import numpy as np
import pytest

# A known volume makes each region's pumps alike: 3 HP in the West, and 2 HP at a tenth less in the East.
TWO_KINDS = """
[programme]
pumps = 60
[regional.West]
litres_per_day = 90000
area = "1.7 ha"
[regional.East]
litres_per_day = 40000
price_factor = 0.9
"""


@pytest.mark.parametrize("goal", ["pumps", "area"])
@pytest.mark.parametrize("by", ["regions", "cells"])
def test_matches_brute_force(study, goal, by):
    study.run("map", TWO_KINDS)
    regions = study.by_region()
    cost = regions.subsidy / regions.pumps
    west, east = np.meshgrid(np.arange(23), np.arange(39))
    allowed = (west * cost.West + east * cost.East <= 3e6) & (east * cost.East <= 2.1e6) & (west * cost.West >= 3e5)
    best = (west + east if goal == "pumps" else 1.7 * west + 0.8 * east)[allowed].max()

    rules = '[allocate]\nbudget = "30 lakh"\nfloor = { West = "10%" }\ncap = { East = 2.1e6 }'
    summary = study.run("allocate", TWO_KINDS + rules, "--goal", goal, "--by", by)
    assert summary["value"] == summary["upper_bound"] == pytest.approx(best)
    funded = study.by_region()
    assert allowed[funded.pumps.East, funded.pumps.West]
    assert funded.spent.sum() + summary["unspent"] == pytest.approx(3e6)
    assert study.table().spent.sum() == pytest.approx(funded.spent.sum())


def test_exclusions_by_name_table_and_layer(study):
    study.write("stress.csv", "region,stage\nWest,140\nEast,60\n")
    study.write("depth.csv", "region,depth_m\nWest,25\nEast,10\n")
    for rule in ['["west"]', '{ table = "stress.csv", above = 100 }']:
        study.run("allocate", f"[allocate]\nbudget = 1e12\nexclude = {rule}", programme__pumps=600)
        assert study.by_region().pumps.to_dict() == {"East": 380, "West": 0}
    rule = '[[allocate.exclude]]\nlayer = "depth"\nabove = 20'
    summary = study.run("allocate", rule, "--budget", "1e12", programme__pumps=600, source__depth_m="depth.csv")
    # The West is 1.1° of the 3° width, and its fifth of the border cells is judged by its own depth.
    assert summary["nation"]["pumps_excluded"] == 220
    assert study.by_region().pumps.West == 0


def test_exclusions_on_other_outlines_go_by_area(study):
    study.regions([({"name": "Dry"}, (76, 22, 76.2, 24)), ({"name": "Wet"}, (76.2, 22, 79, 24))], "aquifers.geojson")
    study.write("stress.csv", "aquifer,stage\nDry,140\nWet,60\nLost,120\nSafe,20\n")
    rule = '[[allocate.exclude]]\ntable = "stress.csv"\nregions = "aquifers.geojson"\nabove = 100'
    summary = study.run("allocate", rule, "--budget", "1e12", programme__pumps=600)
    assert summary["nation"]["pumps_excluded"] == 40
    assert summary["warnings"][-1].endswith("not excluded: Lost.")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([], "no budget"),
        (["--budget", "lots"], "--budget"),
        (["--budget", "1e6", "--floor", "80%"], "more than the budget"),
        (["--budget", "1e6", "--set", "subsidy=none"], "buys nothing"),
        (["--budget", "1e6", "--set", 'allocate.exclude=["West", "East"]'], "nothing to fund"),
    ],
)
def test_impossible_budgets_are_refused(study, flags, words):
    assert words in study.refuses("allocate", "", *flags)


def test_no_pump_is_funded_in_a_state_whose_water_is_past_the_limit(sunlift, imd_store, farm, tmp_path):
    rules = "[programme]\npumps = 1e6\n[regional.Haryana]\ndepth_m = 80\nlitres_per_day = 20000\n"
    rules += '[allocate]\nbudget = 1e13\nexclude = [{ layer = "depth", above = 60 }]\n'
    (tmp_path / "s.toml").write_text(farm + rules)
    regions = {
        row["region"]: row for row in sunlift.json("allocate", tmp_path / "s.toml", "--store", imd_store)["regions"]
    }
    assert regions["Haryana"]["pumps"] == 0 and regions["Haryana"]["pumps_excluded"] > 10_000
    assert regions["Punjab"]["pumps_excluded"] == 0 and regions["Punjab"]["pumps"] > 10_000
