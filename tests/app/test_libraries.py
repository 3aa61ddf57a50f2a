"""The large libraries are loaded only by the jobs that use them."""

import os
import re

import pytest

LARGE = {"gdal", "cairo", "curl", "mpi", "netcdf", "cpp-httplib"}
FARM = ["--lat=26.8", "--lon=85.2", "--crop=wheat", "--area=1ha", "--planting=11-15", "--method=drip", "--depth=20"]


def loaded(sunlift, *args):
    log = sunlift(*args, env=os.environ | {"LD_DEBUG": "files"}).stderr
    return set(re.findall(r"calling init: \S*/lib([\w-]+)\.so", log)) & LARGE


def test_each_job_loads_only_what_it_uses(sunlift, nepal_sample_store, tmp_path):
    store = ["--store", nepal_sample_store]
    assert loaded(sunlift, "size", *store, *FARM) == set()
    assert loaded(sunlift, "info", nepal_sample_store) == set()
    run = ["--set=country=nepal", "--set=preset=field", "--set=weather.sample=true", "--set=years=[2011, 2011]"]
    assert loaded(sunlift, "simulate", *run, "-o", tmp_path / "new.nc") == set()
    assert loaded(sunlift, "map", *store, "--formats=csv,json", "-o", tmp_path / "tables") == set()
    assert loaded(sunlift, "size", *store, *FARM, "--report", tmp_path / "report.pdf") == {"cairo"}
    assert "gdal" in loaded(sunlift, "map", *store, "--formats=tif", "-o", tmp_path / "rasters")


def test_a_library_that_cannot_be_loaded_is_named(sunlift, nepal_sample_store, tmp_path):
    if sunlift.path.parent.name == "sanitize":
        pytest.skip("the sanitizer changes where libraries are looked for")
    # Cairo needs this one, and the system takes the first file of that name.
    (tmp_path / "libpixman-1.so.0").write_text("not a library")
    command = ["size", "--store", nepal_sample_store, *FARM]
    environment = os.environ | {"LD_LIBRARY_PATH": str(tmp_path)}
    sunlift(*command, env=environment)
    message = sunlift(*command, "--report", tmp_path / "report.pdf", env=environment, status=1).stderr
    assert "needs the library libcairo" in message and "Install it" in message
