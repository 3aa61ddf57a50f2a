"""Stores on sample weather under the field preset, and the built-in tables."""

import functools
import io

import pandas as pd
import pytest

RUN = 'preset = "field"\ncountry = "{}"\nyears = [2009, 2011]\nweather.sample = true\ncalendars.crops = ["wheat"]\n'


@pytest.fixture(scope="session")
def india(simulate):
    return simulate(RUN.format("india"))


@pytest.fixture(scope="session")
def nepal(simulate):
    return simulate(RUN.format("nepal"))


@pytest.fixture(scope="session")
def listed(sunlift):
    @functools.cache
    def table(name, country="india"):
        return pd.read_csv(io.StringIO(sunlift("list", name, "--country", country, "--csv").stdout))

    return table


@pytest.fixture
def mapped(sunlift, india, tmp_path):
    """The summary of a map, and its regions as a frame. Each keyword is a --set, with __ for a dot."""

    def run(*flags, command="map", store=india, **sets):
        assignments = [f"--set={key.replace('__', '.')}={value}" for key, value in sets.items()]
        summary = sunlift.json(command, "--store", store, *flags, *assignments, cwd=tmp_path)
        return summary, pd.DataFrame(summary.get("regions", [{"region": ""}])).set_index("region")

    return run
