"""A small run on sample weather, and ways to start it."""

import subprocess

import pytest
import xarray as xr

SMALL = """
years = [2011, 2013]
weather.sample = true
land.bbox = [74, 18, 84, 26]
calendars.crops = ["wheat", "paddy_ponded", "cotton", "sugarcane_annual"]
"""


@pytest.fixture(scope="session")
def small():
    return SMALL


@pytest.fixture(scope="session")
def clean(simulate):
    return simulate(SMALL, "--threads", 1)


@pytest.fixture
def run(tmp_path):
    """The arguments of the same run, which end with its store."""
    (tmp_path / "run.toml").write_text(SMALL)
    return ["simulate", tmp_path / "run.toml", "-o", tmp_path / "store.nc"]


@pytest.fixture(scope="session")
def assert_same():
    return lambda path, other: xr.testing.assert_identical(xr.load_dataset(path), xr.load_dataset(other))


class Mpirun:
    """On shared memory and loopback only."""

    def command(self, ranks, *command):
        options = "--allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo"
        return ["mpirun", *options.split(), "-n", str(ranks), *map(str, command)]

    def __call__(self, ranks, *command, status=0, **options):
        done = subprocess.run(self.command(ranks, *command), capture_output=True, text=True, timeout=300, **options)
        assert done.returncode == status, done.stderr
        return done


@pytest.fixture(scope="session")
def mpirun():
    return Mpirun()
