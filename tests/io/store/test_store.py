"""The store as other programs see it, and what happens to a damaged one."""

import json
import random
import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

RUN = """
country = "nepal"
years = [2011, 2012]
weather.sample = true
land.bbox = [85, 26.5, 87.5, 27.5]
calendars = { crops = ["wheat", "paddy_ponded"], planting = ["07-01", "11-15"] }
methods.drip.depth_mm = 10
"""


@pytest.fixture(scope="module")
def original(simulate):
    return simulate(RUN)


@pytest.fixture
def copy(original, tmp_path):
    return shutil.copy(original, tmp_path / "copy.nc")


def test_the_variables_are_as_documented(original):
    store = xr.load_dataset(original)
    assert store.rzwb_net.dims == ("schedule", "crop", "planting", "month", "lat", "lon")
    assert store.etir_net.dims == store.crop_et.dims == store.rzwb_net.dims[1:]
    assert store.et0.dims == store.rain.dims == store.tmax.dims == ("time", "lat", "lon")
    assert list(store.lat) == [26.75, 27.25] and list(store.month) == list(range(1, 13))
    assert str(store.time[-1].values)[:10] == "2012-12-31"
    assert list(store.schedule) == ["refill", "10mm"] and list(store.planting) == ["07-01", "11-15"]
    assert store.method_schedule.loc["drip"] == "10mm"
    assert store.method_efficiency.loc["surface", "paddy_ponded"] == 0.8
    assert store.method_efficiency.loc["drip", "paddy_ponded"].isnull()
    assert store.area[0, 0].item() == pytest.approx(55.6 * 49.65, rel=1e-3)
    assert store.format_version == 1
    assert json.loads(store.config)["resolution_deg"] == 0.5
    assert json.loads(store.weather)["variables"]["wind"].startswith("estimated")
    assert 'crop = "wheat", "paddy_ponded"' in subprocess.check_output(["ncdump", "-c", original], text=True)


def test_ponded_paddy_books_puddling_and_percolation(original):
    cell = xr.load_dataset(original).sel(crop="paddy_ponded", planting="11-15", lat=26.75, lon=85.25)
    assert cell.rzwb_net.sel(schedule="refill", month=11) >= 200
    assert cell.etir_net.sel(month=12) >= 31 * 6


@pytest.mark.parametrize(
    "more",
    [
        "land.bbox = [76, 24, 78, 26]",  # one tile, which HDF5 would give no index
        "land.bbox = [76, 24, 76.5, 24.5]",
        'country = "india"\nresolution_deg = 0.125',  # pages of the index, of which some are all sea
        'land.bbox = [76, 24, 79, 27]\nmethods.drip.depth_mm = 10\ncalendars.planting = "daily"',
    ],
)
def test_the_library_finds_every_chunk_through_the_index_and_can_copy_the_store(sunlift, simulate, more, tmp_path):
    store = simulate(f'years = [2011, 2011]\nweather.sample = true\ncalendars.crops = ["wheat", "radish"]\n{more}')
    with h5py.File(store) as file:
        has_data = np.isfinite(file["weather_distance"][:])
        arrays = [array for array in file.values() if array.ndim > 2]
        assert sum(array.id.get_num_chunks() for array in arrays) == sunlift.json("info", store)["verified_chunks"]
        assert all((np.isfinite(array[:]) == has_data).all() for array in arrays)
    # The system's netCDF-C, with no plug-in. It cannot copy chunks that are wider than the grid.
    command = ["nccopy", "-c", "lat/1,lon/1" if has_data.size == 1 else "lat/4,lon/4", "-V", "etir_net,lat,lon"]
    subprocess.run([*command, store, tmp_path / "copy.nc"], check=True, env={"HDF5_PLUGIN_PRELOAD": "::"})
    with xr.open_dataset(store) as whole:
        assert np.array_equal(xr.load_dataset(tmp_path / "copy.nc").etir_net, whole.etir_net, equal_nan=True)


def test_a_store_can_be_replaced_while_it_is_open(sunlift, original, copy):
    with h5py.File(copy) as held:
        sunlift("simulate", original.parent / "run.toml", "-o", copy, "--set", "years=[2011, 2011]")
        assert len(held["et0"][:]) == 731
    assert sunlift.json("info", copy)["years"] == [2011, 2011]


@pytest.mark.parametrize("share", [0, 0.001, 0.5, 0.999])
def test_a_truncated_store_is_refused(sunlift, copy, share):
    copy.write_bytes(copy.read_bytes()[: int(share * copy.stat().st_size)])
    assert "unfinished" in sunlift.refuses("info", copy)


def test_a_newer_format_is_refused(sunlift, copy):
    with h5py.File(copy, "r+") as store:
        store.attrs["format_version"] = 99
    assert "Upgrade" in sunlift.refuses("info", copy)


def test_another_netcdf_file_is_refused(sunlift, tmp_path):
    xr.Dataset({"rain": ("time", [1.0])}).to_netcdf(tmp_path / "rain.nc")
    assert "not a Sunlift store" in sunlift.refuses("info", tmp_path / "rain.nc")


def test_hdf5_itself_checks_the_chunks(sunlift, copy):
    with h5py.File(copy) as store:
        chunk = store["rain"].id.get_chunk_info(0)
    damaged = bytearray(copy.read_bytes())
    damaged[chunk.byte_offset + chunk.size - 1] ^= 1
    copy.write_bytes(damaged)
    assert "checksum" in sunlift.refuses("info", copy)
    with h5py.File(copy) as store, pytest.raises(OSError, match="filter"):
        store["rain"][:]


def test_damage_anywhere_gives_an_error_or_the_right_answer(sunlift, original, copy, tmp_path):
    site = tmp_path / "site.toml"
    site.write_text(
        'lat = 26.8\nlon = 85.2\nsource = { type = "tube_well", depth_m = 20 }\n'
        'plots = [{ crop = "wheat", area = "1 ha", planting = "11-15", method = "drip" },'
        '{ crop = "maize", area = "1 ha", planting = "03-03", method = "surface" }]'
    )
    command = [sunlift.path, "size", site, "--store", copy, "--json"]
    right = subprocess.run(command, capture_output=True, check=True).stdout
    whole = original.read_bytes()
    statuses = []
    for start in random.Random(2).sample(range(len(whole) - 64), 40):
        copy.write_bytes(whole[:start] + bytes(byte ^ 0x5A for byte in whole[start : start + 64]) + whole[start + 64 :])
        done = subprocess.run(command, capture_output=True, timeout=60)
        assert (done.returncode, done.stdout) in [(0, right), (2, b"")], (start, done.stderr)
        statuses.append(done.returncode)
    assert set(statuses) == {0, 2}


@pytest.mark.parametrize("kept", sorted(Path(__file__).parent.glob("format_*.nc")), ids=lambda path: path.stem)
def test_a_store_of_each_released_format_opens_whole(sunlift, kept):
    assert sunlift.json("info", kept)["verified_chunks"] == 7
    farm = ["--lat", 26.8, "--lon", 85.2, "--crop", "wheat", "--area", "1 ha", "--planting", "11-15"]
    answer = sunlift.json("size", "--store", kept, *farm, "--method", "drip", "--depth", 20)
    net_mm = xr.load_dataset(kept).rzwb_net.sel(lat=26.75, lon=85.25).values.ravel()
    assert answer["monthly_gross_litres"] == pytest.approx(net_mm * 10_000 / 0.9, abs=1)
