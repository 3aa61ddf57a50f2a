"""Runs on real weather, against the producers' own values and a peer."""

import runpy

import numpy as np
import pandas as pd
import pyet
import pytest
import xarray as xr

FAR, HIGH = 2, 4


@pytest.mark.parametrize(("distance", "cells"), [("", 76), ("max_distance_km = 200", 82)])
def test_nepal_from_fifteen_power_points(runs, shared, sunlift, distance, cells):
    table = shared / "data/nepal/power_daily_15_districts_2022_2024.csv"
    store = runs.store(f'table = "{table}"\n{distance}', years=[2022, 2024], land="", top='country = "nepal"')
    assert (runs.info["cells"], runs.info["cells_with_data"]) == (82, cells)
    flags = store.quality_flags.fillna(0).astype(int)
    assert ((flags & HIGH > 0) == (store.elevation > 3000)).all() and (flags & HIGH > 0).any()
    assert (flags.values[store.weather_distance.values > 150] & FAR > 0).all() and (flags & FAR > 0).any()

    rows = pd.read_csv(table).query("District == 'Arghakhanchi'")
    np.testing.assert_allclose(store.rain.sel(lat=27.75, lon=83.25), rows.Precip, atol=1e-4)

    scenario = runs.folder / "farm.toml"
    scenario.write_text(
        '[source]\ntype = "open_well"\ndepth_m = 10\n'
        '[[plots]]\ncrop = "wheat"\narea = "1 bigha"\nplanting = "11-15"\nmethod = "surface"\n'
    )
    sunlift(
        "map", scenario, "--store", runs.path, "-o", runs.folder / "map", "--layers", "quality", "--formats", "csv,png"
    )
    mapped = pd.read_csv(runs.folder / "map/cells.csv")
    assert (len(mapped), mapped.litres_per_day.notna().sum()) == (82, cells)
    assert (runs.folder / "map/quality.png").exists()


def test_wfdei_with_all_six_variables_agrees_with_pyet(runs, shared):
    folder = shared / "data/nepal/wfdei_two_cells"
    store = runs.store(f'table = "{folder}/*.nc4"', years=[2001, 2010], land="elevation = 3000")
    assert runs.info["cells_with_data"] == 2 and runs.repairs == {}
    # The files are stamped at different times of day.
    parts = [xr.load_dataset(path) for path in folder.iterdir()]
    files = xr.merge([part.assign_coords(time=part.time.dt.floor("D")) for part in parts], join="exact")
    for lat in files.lat.values:
        day = files.sel(lat=lat).squeeze("lon").to_dataframe()
        tmax, tmin = day.tasmax - 273.15, day.tasmin - 273.15
        peer = pyet.pm_fao56(
            (tmax + tmin) / 2, day.wind * 0.748, day.rsds * 0.0864, tmax=tmax, tmin=tmin, rh=day.hurs,
            elevation=3000, lat=np.radians(lat),
        )  # fmt: skip
        np.testing.assert_allclose(store.et0.sel(lat=lat).squeeze(), peer, rtol=0.01, atol=0.002)


def test_monthly_offsets_cut_the_error_at_icrisat_in_the_years_between(sunlift, shared, request):
    study = runpy.run_path(str(request.config.rootpath / "bench/station_offsets.py"))
    table = shared / "data/stations/icrisat_daily.csv"
    rmse = study["errors"](sunlift.path, table, range(1978, 2018, 2)).rmse_mm
    assert rmse["all measurements"] < rmse["with both"] < rmse["temperatures alone"]
