"""`sunlift fieldtest`, against the arithmetic of section 4 of the USAID report."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

EXAMPLES = Path(__file__).parents[3] / "configs/examples"


@pytest.fixture
def test_of(tmp_path):
    def write(config, **tables):
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text)
        (tmp_path / "test.toml").write_text("".join(f'{name} = "{name}.csv"\n' for name in tables) + config)
        return tmp_path / "test.toml"

    return write


@pytest.mark.parametrize("kind", ["solar", "diesel", "wind", "hand", "animal"])
def test_each_example_gives_an_efficiency_an_output_and_a_cost(sunlift, tmp_path, kind):
    example = EXAMPLES / f"fieldtest_{kind}.toml"
    found = sunlift.json("fieldtest", example, "--chart", tmp_path / "chart.png")
    assert 0 < found["short_term"]["efficiencies"]["system"]["value"] < 1
    assert found["unit_cost"]["projected"]["financial"]["cost_per_m3"] > 0
    assert found["notes"] == []
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")
    assert "Projected output" in sunlift("fieldtest", example).stdout


def test_three_forms_of_a_diesel_sheet_give_the_reports_efficiency(sunlift, test_of):
    sheets = [
        "fuel_l,water_l,head_m\n0.1,3000,20\n0.1,3300,20\n0.1,2700,20\n",
        "fuel_l_meter,water_m3_meter,head_m_meter\n5,10,19\n5.1,13,21\n5.2,16.3,19\n5.3,19,21\n",
        "fuel_l;returned_fuel_l;water_m3_start;water_m3_finish;head_m;friction_head_m\n"
        "0,105;0,005;1;4;18;2\n0,105;0,005;5;8,3;18;2\n0,105;0,005;9;11,7;18;2\n",
    ]
    points = np.array([3000, 3300, 2700]) * 9.81 * 20 / (0.1 * 38e6)
    for sheet in sheets:
        found = sunlift.json("fieldtest", test_of('kind = "diesel"', sheet=sheet))
        system = found["short_term"]["efficiencies"]["system"]
        assert system["value"] == pytest.approx(points.mean())
        assert system["systematic_error"] / system["value"] == pytest.approx(0.055, abs=0.0005)  # Table 4.2
        assert system["random_error"] == pytest.approx(stats.t.ppf(0.975, 2) * stats.sem(points), rel=1e-3)
        assert (system["verdict"], system["is_certain"]) == ("within", False)
        assert "the method asks for 20" in found["notes"][0]


@pytest.mark.parametrize(
    ("litres", "verdict"), [(1500, "below"), (3400, "within"), (6000, "above"), (30000, "impossible")]
)
def test_an_efficiency_outside_its_range_is_flagged(sunlift, test_of, litres, verdict):
    test = test_of('kind = "diesel"', sheet="fuel_l,water_l,head_m\n" + f"0.1,{litres},20\n" * 20)
    system = sunlift.json("fieldtest", test)["short_term"]["efficiencies"]["system"]
    assert (system["verdict"], system["is_certain"]) == (verdict, True)
    assert ("Flag" in sunlift("fieldtest", test).stdout) == (verdict != "within")


def test_a_solar_pump_of_steady_efficiency_lifts_in_proportion_to_the_standard_day(sunlift, test_of):
    # 5 m² of cells at 10%, and a subsystem at 35%, against 20 m.
    rows = "".join(f"{sun / 6},{sun / 12},{sun / 12 * 3600 * 0.35 / 9.81 / 20},20\n" for sun in range(100, 1001, 100))
    config = 'kind = "solar"\nequipment = { cell_area_m2 = 5, start_level = 0 }\nprojection.sun_kwh_m2 = 4.5'
    found = sunlift.json("fieldtest", test_of(config, sheet="sun_wh_m2,electricity_wh,water_l,head_m\n" + rows))
    efficiencies = found["short_term"]["efficiencies"]
    assert [efficiencies[key]["value"] for key in ("array", "subsystem", "system")] == pytest.approx([0.1, 0.35, 0.035])
    assert efficiencies["array"]["systematic_error"] == pytest.approx(0.1 * 0.051, rel=0.001)  # Table 4.2
    m3_per_kwh_m2 = 5 * 0.035 / 0.002725 / 20
    for day in found["short_term"]["standard_days"]:
        assert day["m3_per_day"] == pytest.approx(day["sun_kwh_m2"] * m3_per_kwh_m2, rel=0.002)
    assert found["projection"]["yearly_m3"] == pytest.approx(365 * 4.5 * m3_per_kwh_m2, rel=0.002)


def test_a_wind_pumps_output_follows_the_winds_distribution(sunlift, test_of):
    sheet = "windrun_m,water_l,head_m\n" + "".join(f"{600 * speed},{60 * speed},10\n" for speed in range(3, 11))
    test = test_of('kind = "wind"\nequipment.rotor_diameter_m = 3\n', sheet=sheet)
    found = sunlift.json("fieldtest", test, "--set=projection.wind_m_s=4")
    wind_w = 0.5 * 1.204 * math.pi * 1.5**2 * 3**3
    assert found["short_term"]["points"][0]["system"] == pytest.approx(0.3 * 9.81 * 10 / wind_w, rel=0.001)
    weibull = stats.weibull_min(2, scale=4 / math.gamma(1.5))
    flow = weibull.expect(lambda speed: speed / 10, lb=3, ub=10) + weibull.sf(10)
    assert found["projection"]["m3_per_day"][0] == pytest.approx(86.4 * flow, rel=0.001)
    binned = sunlift.json("fieldtest", test, "--set=projection.wind_hours=[0, 0, 2, 0, 1, 1]")
    assert binned["projection"]["m3_per_day"][0] == pytest.approx(86.4 * (0.4 + 0.5) / 4)


def test_hand_and_animal_efficiency_is_work_out_over_work_in(sunlift, test_of):
    sheet = "force_n,distance_m,water_l,head_m\n200,1,0.5,20\n"
    trials = "test,water_l,seconds\n2,200,600\n4,900,3600\n"
    hand = sunlift.json("fieldtest", test_of('kind = "hand"\nprojection.hours_per_day = 4', sheet=sheet, trials=trials))
    assert hand["trials"][1]["share_of_maximum"] == pytest.approx(0.75)
    assert hand["projection"]["yearly_m3"] == pytest.approx(0.9 * 4 * 365)
    config = 'kind = "animal"\nequipment = { lever_arm_m = 3, starting_force_n = [800, 1000] }'
    animal = sunlift.json("fieldtest", test_of(config, sheet=sheet))
    assert animal["starting_torque_n_m"] == 2700
    for found in (hand, animal):
        system = found["short_term"]["efficiencies"]["system"]
        assert (system["value"], system["error"]) == pytest.approx((0.4905, 0.05 * 0.4905))  # Table 4.2


def test_a_log_gives_the_unit_cost_of_table_5_1_and_a_gap_is_not_zero(sunlift, test_of):
    log = "date,days,water_m3,head_m,maintenance,failure,hours_down,watr\n"
    log += "2023-04-10,100,1700,37,379.387,seal,876,\n2023-05-10,30,,,,,,\n2023-12-31,235,3995,37,,,,1\n"
    config = 'kind = "solar"\ncosts.capital = 9971\nlife_cycle.financial_discount_percent = 5'
    found = sunlift.json("fieldtest", test_of(config, log=log))
    assert found["log"]["yearly_m3"] == pytest.approx(6205)
    assert found["log"]["months"]["2023-05"]["water_m3"] is None
    assert (found["log"]["failures"], found["log"]["availability"]) == (1, pytest.approx(0.9))
    cost = found["unit_cost"]["logged"]["financial"]
    assert (cost["cost_per_m3"], cost["cost_per_m4"]) == pytest.approx((0.1901, 0.0051), abs=5e-5)
    assert any("not used" in note and "watr" in note for note in found["notes"])


@pytest.mark.parametrize(
    ("config", "tables", "words"),
    [
        ('kind = "diesel"', {"sheet": "fuel_l,water_m3_meter,head_m\n1,5,9\n1,4,9\n"}, "sheet.csv:3"),
        ('kind = "diesel"', {"sheet": "fuel_l,water_m3,head_m\n1,,9\n"}, "empty"),
        ('kind = "diesel"', {"sheet": "fuel_l,water_m3,head_m\n1,0,9\n"}, "when the pump ran"),
        ('kind = "diesel"', {"sheet": "water_m3,head_m\n1,9\n"}, "fuel_l"),
        ('kind = "diesel"\ncosts.capital = 1', {"log": "date,water_m3,head_m\n2024-01-01,3,9\n"}, "cost of fuel"),
        ('kind = "solar"', {"sheet": "sun_wh_m2,water_l,head_m\n90,50,9\n"}, "cell_area_m2"),
        ('kind = "solar"', {"log": "date,water_m3\n2024-01-02,3\n2024-01-02,3\n"}, "overlaps"),
        ('kind = "steam"', {}, "diesel"),
        ('kind = "wind"', {}, "no readings"),
    ],
)
def test_bad_readings_are_refused(sunlift, test_of, config, tables, words):
    assert words in sunlift.refuses("fieldtest", test_of(config, **tables))
