"""`sunlift bench` as a user runs it. No test here judges a time."""

import os

import pytest


def test_the_figures_agree_with_each_other_and_nothing_is_left(sunlift, tmp_path):
    found = sunlift.json("bench", "--size", "small", "--repeats", 3, "--threads", 2, "--folder", tmp_path, env={})
    assert os.listdir(tmp_path) == []
    assert found["verified"] and found["checks"]["cells_rechecked"] == 16
    assert [runs["threads"] for runs in found["sweep"]] == [1, 2][: len(os.sched_getaffinity(0))]
    merit = found["figure_of_merit"]
    seconds = min(runs["seconds"]["median"] for runs in found["sweep"])
    assert merit["median"] == pytest.approx(found["problem"]["crop_days"] / seconds)
    for figure in merit, found["limit_operations_per_second"], *found["share_of_limit"].values():
        assert 0 < figure["low"] <= figure["median"] <= figure["high"]


def test_the_text_names_one_figure_and_says_that_the_weather_is_synthetic(sunlift, tmp_path):
    text = sunlift("bench", "--size", "small", "--repeats", 1, "--threads", 1, "--folder", tmp_path).stdout
    assert text.count("Figure of merit") == 1 and "synthetic" in text and "Verified" in text


@pytest.mark.parametrize(
    ("option", "words"), [("--size=huge", "medium"), ("--repeats=0", "1 to 100"), ("--folder=absent", "no such folder")]
)
def test_bad_options_are_refused(sunlift, option, words):
    assert words in sunlift.refuses("bench", option)
