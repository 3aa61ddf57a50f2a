"""IMD's headerless grids."""

import numpy as np
import pandas as pd
import pytest

BOX = {"years": [2011], "land": "elevation = 300\nbbox = [78.4, 20.4, 79.6, 21.6]", "top": "resolution_deg = 0.25"}
FILES = 'tmax = "tmax_{year}.GRD"\ntmin = "tmin_{year}.GRD"\nrain = "rain_{year}.grd"'


def planar(step, rows, columns, south, west, base):
    """A year in which each value tells its day and its place."""
    day, row, column = np.ogrid[:365, :rows, :columns]
    return (base + day / 100 + (south + row * step) / 10 + (west + column * step) / 50).astype("<f4")


def expected(store, step, base):
    # Of two points as near, the one to the south or west.
    lat, lon = (0.5 + np.ceil((store[axis].values - 0.5) / step - 0.5) * step for axis in ("lat", "lon"))
    return base + np.arange(365)[:, None, None] / 100 + lat[:, None] / 10 + lon / 50


@pytest.fixture
def files(runs):
    planar(1, 31, 31, 7.5, 67.5, 25).tofile(runs.folder / "tmax_2011.GRD")
    planar(1, 31, 31, 7.5, 67.5, 10).tofile(runs.folder / "tmin_2011.GRD")
    planar(1, 33, 35, 6.5, 66.5, 0).tofile(runs.folder / "rain_2011.grd")
    return runs.folder


@pytest.mark.parametrize(("step", "rows", "columns"), [(1, 33, 35), (0.5, 65, 69)])
def test_each_resolution_is_known_by_its_size(runs, files, step, rows, columns):
    planar(step, rows, columns, 6.5, 66.5, 0).tofile(files / "rain_2011.grd")
    planar(0.5, 61, 61, 7.5, 67.5, 25).tofile(files / "tmax_2011.GRD")
    store = runs.store(FILES, **BOX)
    np.testing.assert_allclose(store.rain, expected(store, step, 0), atol=1e-4)
    np.testing.assert_allclose(store.tmax, expected(store, 0.5, 25), atol=1e-4)
    np.testing.assert_allclose(store.tmin, expected(store, 1, 10), atol=1e-4)


@pytest.mark.parametrize("leading", [b"", b"\0\0\0\0"])
def test_quarter_degree_rain_with_or_without_an_extra_first_value(runs, files, leading):
    (files / "Rainfall_ind2011_rfp25.grd").write_bytes(leading + planar(0.25, 129, 135, 6.5, 66.5, 0).tobytes())
    weather = FILES.replace("rain_{year}", "Rainfall_*") + '\nregrid = "mean"'
    store = runs.store(weather, years=[2011], land="elevation = 300\nbbox = [78, 20, 79, 21]")
    # The mean of a plane is its value at the centre.
    centres = np.arange(365)[:, None, None] / 100 + store.lat.values[:, None] / 10 + store.lon.values / 50
    np.testing.assert_allclose(store.rain, centres, atol=1e-3)


def test_real_time_files_of_one_day(runs, files):
    for date, day in zip(pd.date_range("2011-01-01", "2011-12-31"), planar(1, 31, 31, 7.5, 67.5, 30), strict=True):
        day.tofile(files / f"max1_{date:%d%m%Y}.grd")
    store = runs.store(FILES.replace("tmax_{year}.GRD", "max1_*.grd"), **BOX)
    np.testing.assert_allclose(store.tmax, expected(store, 1, 30), atol=1e-4)


def test_99_9_is_no_temperature_but_is_rain(runs, files):
    tmax, rain = planar(1, 31, 31, 7.5, 67.5, 25), planar(1, 33, 35, 6.5, 66.5, 0)
    tmax[100], rain[100] = 99.9, 99.9
    tmax.tofile(files / "tmax_2011.GRD")
    rain.tofile(files / "rain_2011.grd")
    store = runs.store(FILES, **BOX)
    np.testing.assert_allclose(store.tmax, expected(store, 1, 25), atol=1e-4)
    np.testing.assert_allclose(store.rain[100], 99.9)
    assert runs.repairs == {"temperature_interpolated": runs.info["cells"]}


def test_the_wrong_length_is_refused_with_both_sizes(runs, files):
    path = files / "tmax_2011.GRD"
    path.write_bytes(path.read_bytes()[:1_000_000])
    message = runs.refusal(FILES, **BOX)
    assert "tmax_2011.GRD: it has 1000000 bytes" in message and "1403060" in message
    path.write_bytes(bytes(366 * 31 * 31 * 4))
    assert "another year's file" in runs.refusal(FILES, **BOX)


def test_swapped_files_are_refused(runs, files):
    assert "on 100% of days, so the two look swapped" in runs.refusal(
        'tmax = "tmin_2011.GRD"\ntmin = "tmax_2011.GRD"\nrain = "rain_2011.grd"', **BOX
    )
    assert "by its size is IMD 1° rain" in runs.refusal('tmax = "rain_2011.grd"', **BOX)
