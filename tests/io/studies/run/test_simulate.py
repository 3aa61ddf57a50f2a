"""Runs on sample weather: what must not change the values, and what must not harm a store."""

import os
import random
import resource
import shutil
import subprocess
import time

import numpy as np
import pytest
import xarray as xr


def kill_once_tiles_are_done(sunlift, run, least_bytes, delay):
    journal = run[-1].with_suffix(".nc.partial")
    with subprocess.Popen(
        [sunlift.path, *run, "--resume"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None and not (journal.exists() and journal.stat().st_size > least_bytes):
            time.sleep(0.0005)
        time.sleep(delay)
        process.kill()


@pytest.mark.parametrize("threads", [2, 7])
def test_any_count_of_threads_gives_identical_values(simulate, clean, threads, small, assert_same):
    assert_same(simulate(small, "--threads", threads), clean)


def test_a_cell_does_not_depend_on_the_area_around_it(simulate, clean, small):
    part = xr.load_dataset(simulate(small, "--set", "land.bbox=[75.5, 19.5, 77, 20]"))
    xr.testing.assert_equal(part, xr.load_dataset(clean).sel(lat=part.lat, lon=part.lon))


def test_efficiency_never_changes_net_need(simulate, clean, small):
    changed = xr.load_dataset(simulate(small + "methods.surface.efficiency = 0.3"))
    assert changed.method_efficiency.loc["surface", "wheat"] == 0.3
    xr.testing.assert_equal(
        changed.drop_vars("method_efficiency"), xr.load_dataset(clean).drop_vars("method_efficiency")
    )


def test_daily_planting_holds_the_default_dates_unchanged(simulate, clean, small):
    daily = xr.load_dataset(simulate(small + 'calendars.planting = "daily"', "--set", "land.bbox=[74, 18, 75, 19]"))
    assert daily.sizes["planting"] == 365
    default = xr.load_dataset(clean).sel(lat=daily.lat, lon=daily.lon)
    xr.testing.assert_equal(daily.sel(planting=default.planting), default)


def test_kills_at_twenty_random_moments_change_nothing(sunlift, run, clean, assert_same):
    dice = random.Random(8)
    resumed = []
    for _ in range(20):
        shutil.copy(clean, run[-1])
        kill_once_tiles_are_done(sunlift, run, dice.uniform(-0.1, 0.9) * clean.stat().st_size, dice.uniform(0, 0.004))
        assert_same(run[-1], clean)  # the earlier store, or the new one whole
        resumed.append(sunlift.json(*run, "--resume")["run"]["resumed_tiles"])
        assert_same(run[-1], clean)
        assert sorted(os.listdir(run[-1].parent)) == ["run.toml", "store.nc"]
    assert max(resumed) > 0


def fill_the_disk(sunlift, run, size):
    return sunlift(*run, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))).stderr


@pytest.mark.parametrize("share", [0.0005, 0.5, 0.99])
def test_a_full_disk_leaves_the_earlier_store_whole(sunlift, run, clean, share):
    shutil.copy(clean, run[-1])
    message = fill_the_disk(sunlift, run, int(share * clean.stat().st_size))
    assert "File too large" in message and "unchanged" in message
    assert run[-1].read_bytes() == clean.read_bytes()


def test_a_failure_in_one_block_of_weather_is_reported_while_another_is_being_read(sunlift, run, imd_weather):
    run[1].write_text(f'country = "india"\nresolution_deg = 0.2\ncalendars.crops = "wheat"\n{imd_weather}')
    for megabytes in 0.1, 5, 15, 25, 30, 35:
        assert "File too large" in fill_the_disk(sunlift, [*run, "--threads", 2], int(megabytes * 1e6))


def test_a_full_disk_at_the_very_end_loses_no_tile(sunlift, run, clean, assert_same):
    fill_the_disk(sunlift, run, clean.stat().st_size - 100)
    resumed = sunlift.json(*run, "--resume")["run"]
    assert resumed["resumed_tiles"] == resumed["tiles"]
    assert_same(run[-1], clean)
    assert run[-1].stat().st_size == clean.stat().st_size


def test_resume_refuses_changed_inputs_and_keeps_the_work(sunlift, run, clean, assert_same):
    fill_the_disk(sunlift, run, clean.stat().st_size // 2)
    assert "unfinished" in sunlift.refuses("info", run[-1])
    assert "has changed" in sunlift.refuses(*run, "--resume", "--set", "weather.seed=5")
    assert sunlift.json(*run, "--resume")["run"]["resumed_tiles"] > 5
    assert_same(run[-1], clean)


def test_resume_redoes_only_the_tile_that_is_damaged(sunlift, run, clean, assert_same):
    fill_the_disk(sunlift, run, clean.stat().st_size // 2)
    shutil.copy(run[-1].with_suffix(".nc.partial"), run[-1].with_name("whole.nc.partial"))
    whole = sunlift.json(*run[:-1], run[-1].with_name("whole.nc"), "--resume")["run"]["resumed_tiles"]
    with open(run[-1].with_suffix(".nc.partial"), "r+b") as journal:
        journal.seek(clean.stat().st_size // 4)
        journal.write(b"damage")
    assert sunlift.json(*run, "--resume")["run"]["resumed_tiles"] == whole - 1
    assert_same(run[-1], clean)


def test_the_profile_covers_the_stages(sunlift, run):
    result = sunlift.json(*run, "--profile")
    assert {"read", "et0", "balance", "compress", "write"} <= set(result["profile"]["stage_seconds"])
    assert result["profile"]["peak_operations_per_second"] > 0
    with xr.open_dataset(run[-1]) as store:
        season_days = (store.crop_et.sel(planting="01-01", lat=20.25, lon=80.25) > 0).sum("month") * 31
    assert 0.8 < result["run"]["crop_days"] / (320 * 3 * 24 * int(season_days.sum())) <= 1


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("resolution=1", "resolution_deg"),
        ("years=[2013, 2011]", "Exchange"),
        ("years=[1700, 2100]", "limit of 200"),
        ("resolution_deg=nan", "resolution_deg"),
        ("land.bbox=[84, 18, 74, 26]", "west, south, east, north"),
        ("land.bbox=[10, 10, 12, 12]", "no elevation"),
        ("land.bbox=[66, 5, 66.5, 5.5]", "does not reach the boundary"),
        ("land.soil=lome", "'loam'"),
        ("land.boundary=absent.geojson", "no such file"),
        ("calendars.planting=03/04", "03/04"),
    ],
)
def test_bad_configs_are_refused_and_leave_nothing(sunlift, run, setting, words):
    assert words in sunlift.refuses(*run, "--set", setting)
    assert os.listdir(run[-1].parent) == ["run.toml"]


def test_sample_weather_is_plausible_over_nepal(nepal_sample_store, shared):
    store = xr.load_dataset(nepal_sample_store)
    real = xr.load_dataset(shared / "data/nepal/wfde5_rain_radiation_2009_2018.nc").pr
    ours, real = xr.align(store.rain, real, exclude=["time"])
    assert float(ours.mean()) == pytest.approx(float(real.where(ours[0].notnull().drop_vars("time")).mean()), rel=0.25)
    terai = store.sel(lat=26.75, lon=86.25)
    assert 1200 < terai.et0.sum() / 10 < 1900
    assert terai.rain.sel(time=terai.time.dt.month.isin([6, 7, 8, 9])).sum() > 0.7 * terai.rain.sum()
    assert store.tmax.sel(lat=28.25, lon=86.25).mean() < terai.tmax.mean() - 20


def test_sample_weather_has_spells_and_differing_years_and_is_marked(sunlift, simulate, clean, small):
    store = xr.load_dataset(clean)
    rain = store.rain.sel(lat=22.25, lon=80.25)
    wet = (rain.sel(time=rain.time.dt.month.isin([7, 8])) > 0).values
    assert wet[1:][wet[:-1]].mean() > wet[1:][~wet[:-1]].mean() + 0.2
    assert np.ptp(rain.resample(time="YS").sum().values) > 50
    assert "not for planning" in store.title
    assert "NOT FOR PLANNING" in sunlift("info", clean).stdout
    assert not store.rain.equals(xr.load_dataset(simulate(small, "--set", "weather.seed=5")).rain)
