"""The first page of a briefing, who pays for a change, and budgets on the usual farms."""

import re
import subprocess

import pytest

PAYERS = ["subsidy_centre", "subsidy_state", "farmer_share"]


def page_text(path, page):
    pages = ["-f", str(page), "-l", str(page)]
    text = subprocess.run(["pdftotext", *pages, path, "-"], capture_output=True, text=True, check=True).stdout
    return " ".join(re.sub(r"(?<=\d),", "", text).split())


def test_the_first_page_has_the_totals_the_top_districts_and_measured_assumptions(mapped, tmp_path):
    summary, _ = mapped("--region=Bihar", "-o", "out", "--formats=pdf", "--layers=hp", programme__pumps=50_000)
    nation, page = summary["nation"], page_text(tmp_path / "out/briefing.pdf", 1)
    top = mapped("--region=Bihar", "--by=district")[1].subsidy.nlargest(3).index
    wanted = [
        "50000",
        f"{nation['mean_hp']:.1f} HP",
        *(f"INR {nation[payer] / 1e7:.0f} crore" for payer in PAYERS),
        *top,
    ]
    assert [words for words in [*wanted, "Sample data", "three assumptions"] if words not in page] == []
    leaky = mapped("--region=Bihar", programme__pumps=50_000, efficiency=0.45)[0]["nation"]["subsidy"]
    dear = mapped("--region=Bihar", programme__pumps=50_000, price_factor=1.2)[0]["nation"]["subsidy"]
    assert (
        f"prices are 20% higher, the subsidy rises by 20%, or INR {(dear - nation['subsidy']) / 1e7:.0f} crore" in page
    )
    # Paddy's own efficiency is 0.8, so the what-if takes more from it than a quarter.
    assert (
        0
        < float(re.search(r"less efficient, the subsidy rises by (\d+)%", page)[1])
        < 100 * (leaky / nation["subsidy"] - 1)
    )


def test_districts_are_named_on_the_map_of_a_state(mapped, tmp_path):
    _, districts = mapped("--region=Bihar", "--by=district", "-o", "out", "--formats=pdf", "--layers=hp")
    page = page_text(tmp_path / "out/regions.pdf", 1)
    assert sum(name in page for name in districts.index) > 30


def test_the_payers_changes_add_up_to_the_change_in_cost(mapped, sunlift, india):
    what_ifs = [
        "--what-if=state: subsidy.state_percent=45",
        "--what-if=drip: method=drip",
        "--what-if=own: crop=gram, area=1ha",
    ]
    baseline, state, *others = (
        case["nation"] for case in mapped("--region=Gujarat", *what_ifs, command="compare")[0]["cases"]
    )
    assert state["change_subsidy_state"] == pytest.approx(0.15 * baseline["cost"], rel=1e-3)
    assert (state["change_subsidy_centre"], state["change_cost"]) == pytest.approx((0, 0), abs=1e-6 * baseline["cost"])
    for case in state, *others:
        assert sum(case[f"change_{payer}"] for payer in PAYERS) == pytest.approx(case["change_cost"], abs=1)
        assert case["like_for_like_change_farmer_share"] == pytest.approx(case["change_farmer_share"], rel=1e-6)
    assert "Who pays the difference" in sunlift("compare", "--store", india, *what_ifs).stdout


@pytest.mark.parametrize(
    ("flags", "regions", "by"), [([], 7, "regions"), (["--by=district"], 77, "regions"), (["--by=cells"], 7, "cells")]
)
@pytest.mark.parametrize("goal", ["pumps", "area"])
def test_a_budget_is_spent_on_the_usual_farms(mapped, nepal, flags, regions, by, goal):
    summary, found = mapped(*flags, "--budget=100 crore", f"--goal={goal}", command="allocate", store=nepal)
    assert (len(found), summary["by"]) == (regions, by)
    assert 0.999e9 < summary["nation"]["spent"] <= 1e9
    assert found.subsidy.sum() == pytest.approx(summary["nation"]["spent"])
    assert summary["value"] == pytest.approx(summary["nation"]["pumps" if goal == "pumps" else "area_ha"], rel=0.05)
