"""Several weathers in one job, and maps of them all. The members are one made-up weather, made hotter and drier."""

import json
import os
import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr

NAMES = ["mild", "wet", "hot", "dry", "harsh"]
RUN = """
country = "india"
years = [2011, 2012]
land.bbox = [76, 22, 80, 25]
calendars.crops = ["wheat", "maize"]
[weather]
tmax = "weather/{member}.nc"
tmin = "weather/{member}.nc"
rain = { path = "weather/{member}.nc" }
"""
ENSEMBLE = f"{RUN}[ensemble]\nmembers = {json.dumps(NAMES)}\n"
SCENARIO = """
source = { type = "tube_well", depth_m = 30 }
plots = [{ crop = "maize", area = "0.45 ha", planting = "03-01", method = "surface" }]
programme.pumps = 1000
"""


@pytest.fixture(scope="module")
def desk(sunlift, simulate, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ensemble")
    sample = simulate("years = [2011, 2012]\nweather.sample = true\nland.bbox = [76, 22, 80, 25]\n")
    weather = xr.load_dataset(sample)[["tmax", "tmin", "rain"]].drop_encoding()
    (folder / "weather").mkdir()
    # Which member is the hottest changes from west to east, so no one member gives the whole answer.
    eastwards = (weather.lon - 78) / 2
    for name, hotter, tilt, wetter in zip(
        NAMES, (0, -2, 3, 1, 5), (0, 3, -3, 2, 0), (1, 1.5, 1, 0.6, 0.7), strict=True
    ):
        member = weather.copy(deep=True)
        member["tmax"] += hotter + tilt * eastwards
        member["rain"] *= wetter
        member.to_netcdf(folder / f"weather/{name}.nc")
    (folder / "run.toml").write_text(ENSEMBLE)
    (folder / "scenario.toml").write_text(SCENARIO)
    sunlift("simulate", "run.toml", "-o", "stores/{member}.nc", cwd=folder)
    return folder


@pytest.fixture(autouse=True)
def at_the_desk(desk, monkeypatch):
    monkeypatch.chdir(desk)


def stores(names=NAMES):
    return [word for name in names for word in ("--store", f"stores/{name}.nc")]


def mapped(sunlift, folder, *options):
    summary = sunlift.json("map", "scenario.toml", *options, "--formats", "csv", "-o", folder)
    return summary, pd.read_csv(folder / "cells.csv")


@pytest.fixture(scope="module")
def alone(sunlift, desk, tmp_path_factory):
    """Each member's own map."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(desk)
        return [mapped(sunlift, tmp_path_factory.mktemp(name), *stores([name])) for name in NAMES]


def test_a_member_is_the_run_that_its_own_config_gives(sunlift, desk, tmp_path, assert_same):
    (desk / "hot.toml").write_text(RUN.replace("{member}", "hot"))
    sunlift("simulate", "hot.toml", "-o", tmp_path / "hot.nc")
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "hot.nc"), xr.load_dataset("stores/hot.nc"))
    assert sorted(os.listdir("stores")) == sorted(f"{name}.nc" for name in NAMES)


def test_ranks_share_each_member_and_resume_skips_only_what_is_finished(sunlift, mpirun, tmp_path, assert_same):
    for name, held in {"mild": "mild", "wet": "wet", "hot": "dry"}.items():
        shutil.copy(f"stores/{held}.nc", tmp_path / f"{name}.nc")
    os.truncate(tmp_path / "wet.nc", 9000)
    done = mpirun(3, sunlift.path, "simulate", "run.toml", "-o", tmp_path / "{member}.nc", "--resume", "--json")
    members = json.loads(done.stdout)["members"]
    assert [name for name in members if members[name]["run"]["crop_days"] == 0] == ["mild"]
    for name in NAMES:
        assert_same(tmp_path / f"{name}.nc", f"stores/{name}.nc")


@pytest.mark.parametrize(
    ("output", "setting", "words"),
    [
        ("one.nc", "years=[2011, 2012]", "a store of its own"),
        ("{member}.nc", 'ensemble.members=["mild", "absent"]', "absent.nc"),
        ("{member}.nc", 'ensemble.members=["mild", "mild"]', "listed twice"),
        ("{member}.nc", 'ensemble.members=["../mild"]', "file's name"),
        ("{member}.nc", "ensemble.members=[]", "empty"),
        ("{member}.nc", "ensemble.member=mild", "members"),
        ("{member}.nc", "weather={sample=true}", "same weather"),
    ],
)
def test_a_bad_ensemble_is_refused_before_any_member_runs(sunlift, tmp_path, output, setting, words):
    assert words in sunlift.refuses("simulate", "run.toml", "-o", tmp_path / output, "--set", setting)
    assert os.listdir(tmp_path) == []


def test_no_member_replaces_a_members_weather_and_the_mark_needs_an_ensemble(sunlift, desk):
    assert "input" in sunlift.refuses("simulate", "run.toml", "-o", "weather/{member}.nc")
    (desk / "single.toml").write_text(RUN)
    assert "[ensemble]" in sunlift.refuses("simulate", "single.toml", "-o", "single.nc")


@pytest.mark.parametrize(("percent", "served"), [(1, 1), (50, 3), (60, 3), (61, 4), (None, 4), (100, 5)])
def test_the_pump_is_that_which_serves_the_share(sunlift, alone, tmp_path, percent, served):
    summary, cells = mapped(sunlift, tmp_path, *stores(), *([] if percent is None else ["--serve", percent]))
    assert summary["members_served"] == served
    sizes = np.array([own.hp.fillna(np.inf) for _, own in alone])
    assert (np.ptp(np.nan_to_num(sizes), axis=0) > 0).mean() > 0.2
    assert np.array_equal(cells.hp.fillna(np.inf), np.sort(sizes, axis=0)[served - 1])
    assert np.array_equal(cells.hp_low, sizes.min(axis=0))
    demands = np.array([own.litres_per_day for _, own in alone])
    assert np.allclose(cells.demand_high, demands.max(axis=0), atol=1)


def test_the_spread_is_that_of_the_members_own_totals_in_any_order(sunlift, alone, tmp_path):
    summary, cells = mapped(sunlift, tmp_path / "a", "--store", "stores/*.nc")
    subsidies = [own["nation"]["subsidy"] for own, _ in alone]
    found = [summary["nation"][f"subsidy_{end}"] for end in ("low", "median", "high")]
    assert found == pytest.approx([min(subsidies), np.median(subsidies), max(subsidies)]) and found[0] < found[2]
    assert list(pd.read_csv(tmp_path / "a/members.csv", index_col=0).subsidy[NAMES]) == pytest.approx(subsidies)
    region = pd.read_csv(tmp_path / "a/regions.csv").iloc[0]
    assert region.water_m3_high == pytest.approx(max(own["regions"][0]["water_m3"] for own, _ in alone))
    _, as_a_shell_gives = mapped(sunlift, tmp_path / "b", "--store", *(f"stores/{name}.nc" for name in NAMES[::-1]))
    pd.testing.assert_frame_equal(as_a_shell_gives, cells)


def test_a_member_without_weather_in_a_cell_counts_as_not_served(sunlift, desk, tmp_path):
    gappy = xr.load_dataset("weather/mild.nc")
    gappy.where(gappy.lon < 78).to_netcdf("weather/gappy.nc")
    own = ["--set", "ensemble.members=gappy", "--set", "weather.max_distance_km=20"]
    sunlift("simulate", "run.toml", "-o", tmp_path / "{member}.nc", *own)
    both = ["--store", tmp_path / "gappy.nc", "--store", "stores/mild.nc"]
    for percent, east in (50, "ok"), (100, "no_data"):
        _, cells = mapped(sunlift, tmp_path / str(percent), *both, "--serve", percent)
        assert set(cells.status[cells.lon > 78]) == {east} and set(cells.status[cells.lon < 78]) == {"ok"}
    assert sunlift.json("map", *both, "--serve", 50, "--formats", "pdf", "-o", tmp_path / "usual")["nation"]["cost"] > 0


def test_compare_gives_each_members_change_from_its_own_baseline(sunlift, tmp_path):
    deeper = ["compare", "scenario.toml", "--what-if", "deeper: source.depth_m=45"]
    changes = [sunlift.json(*deeper, *stores([name]))["cases"][1]["nation"]["change_cost"] for name in NAMES]
    nation = sunlift.json(*deeper, *stores(), "--formats", "csv,pdf", "-o", tmp_path)["cases"][1]["nation"]
    assert [nation["change_cost_low"], nation["change_cost_high"]] == pytest.approx([min(changes), max(changes)])
    assert len(pd.read_csv(tmp_path / "members.csv")) == 2 * len(NAMES)


def test_a_what_if_can_pair_each_member_with_its_own_other_store(sunlift):
    own = ["--what-if", "same: climate.store=stores/{member}.nc"]
    nation = sunlift.json("compare", "scenario.toml", *stores(), *own)["cases"][-1]["nation"]
    assert nation["change_water_m3_low"] == nation["change_water_m3_high"] == 0


def test_members_in_folders_take_their_names_and_an_unfinished_one_is_told_of(sunlift, tmp_path):
    for name in NAMES[:2]:
        (tmp_path / name).mkdir()
        shutil.copy(f"stores/{name}.nc", tmp_path / name / "india.nc")
    command = ["map", "scenario.toml", "--store", tmp_path / "*/india.nc"]
    assert sunlift.json(*command)["members"] == NAMES[:2] and "unfinished" not in sunlift(*command).stderr
    (tmp_path / "wet/later.nc.partial").touch()
    assert "later.nc is unfinished" in sunlift(*command).stderr


def test_stores_that_are_no_ensemble_are_refused(sunlift, tmp_path):
    copy = shutil.copy("stores/mild.nc", tmp_path / "copy.nc")
    assert "twice" in sunlift.refuses("map", *stores(["mild", "wet"]), "--store", copy)
    assert "name one store" in sunlift.refuses("allocate", "--store", "stores/*.nc", "--budget", "1 crore")
    for setting, words in ("resolution_deg=1", "resolution"), ("preset=field", "preset"):
        sunlift("simulate", "run.toml", "-o", tmp_path / "{member}.nc", "--set=ensemble.members=hot", "--set", setting)
        assert words in sunlift.refuses("map", *stores(["mild"]), "--store", tmp_path / "hot.nc")
    assert "1 to 100" in sunlift.refuses("map", *stores(), "--serve", 0)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_runs_and_maps_an_ensemble(sunlift, api, tmp_path):
    made = api.ensemble("run.toml", tmp_path / "{member}.nc")
    assert list(made) == NAMES
    result = api.map("scenario.toml", made, set={"serve_percent": 100})
    assert result.summary["nation"] == sunlift.json("map", "scenario.toml", *stores(), "--serve", 100)["nation"]
    with pytest.raises(api.InputError, match="ensemble"):
        api.simulate("run.toml", tmp_path / "one.nc")
