"""A user's files over the districts' tables, and tables that were made for older districts."""

import io

import pandas as pd
import pytest

TABLES = ["districts", "farmland", "farms", "holdings", "water", "groundwater", "pins"]


@pytest.fixture
def changed(sunlift, tmp_path):
    def table(name, text):
        (tmp_path / "own.csv").write_text(text)
        done = sunlift("list", name, "--country=india", "--csv", f"--set=tables.{name}={tmp_path}/own.csv")
        return pd.read_csv(io.StringIO(done.stdout))

    return table


def test_every_table_put_back_whole_changes_nothing(mapped, listed, tmp_path):
    for name in TABLES:
        assert listed(name)[["date", "source"]].notna().all().all()
        listed(name).to_csv(tmp_path / f"{name}.csv", index=False, float_format="%.10g")
    summary = mapped(**{f"tables__{name}": f"{name}.csv" for name in TABLES})[0]
    assert (summary["nation"], summary["warnings"]) == (mapped()[0]["nation"], mapped()[0]["warnings"])


def test_a_row_changes_its_district_alone(mapped, changed, tmp_path):
    row = changed("water", "district,water_table_m\nHissar,200 ft\n").set_index("district").loc["Hisar"]
    assert (row.water_table_m, row.type, row.source) == ("200 ft", "tube_well", "the user's own")
    before, after = (mapped("--by=district", **sets)[1].area_ha for sets in ({}, {"tables__water": "own.csv"}))
    assert list(before.index[before.fillna(0) != after.fillna(0)]) == ["Hisar"]


def test_a_crop_is_removed_by_a_share_of_nothing(mapped, listed, tmp_path):
    crops = listed("farms").query("district == 'Ludhiana'")
    rows = crops[["district", "crop", "season"]].assign(share_percent=0)
    rows.loc[crops.crop == "wheat", "share_percent"] = 100
    rows.replace("paddy", "Rice").to_csv(tmp_path / "farms.csv", index=False)
    own = mapped("--region=Ludhiana", tables__farms="farms.csv")[0]["nation"]
    assert own == mapped("--region=Ludhiana", crop="wheat")[0]["nation"]


def test_a_fraction_or_a_removal_of_nothing_gets_a_warning(mapped, tmp_path):
    (tmp_path / "farms.csv").write_text(
        "district,crop,season,share_percent\nGaya,paddy,kharif,0.9\nGaya,cotton,zaid,0\n"
    )
    warnings = " ".join(mapped("--region=Gaya", tables__farms="farms.csv")[0]["warnings"])
    assert "farms.csv:2: share_percent: this is read as 0.9%" in warnings
    assert "farms.csv:3: share_percent: there is no such row" in warnings


def test_an_old_districts_area_is_divided_among_its_successors(changed, listed):
    before = listed("farmland").set_index("district")
    after = changed("farmland", "district,pumped_ha\nChamparan,1000\n").set_index("district")
    heirs = ["East Champaran", "West Champaran"]
    assert list(after.pumped_ha[heirs]) == pytest.approx(
        list(1000 * before.pumped_ha[heirs] / before.pumped_ha[heirs].sum())
    )


def test_a_table_of_pumps_for_old_districts_is_shared(mapped, tmp_path):
    old = ["Adilabad", "Nizamabad", "Karimnagar", "Medak", "Hyderabad"]
    old += ["Rangareddy", "Mahbubnagar", "Nalgonda", "Warangal", "Khammam"]
    pd.DataFrame({"state": "Andhra Pradesh", "district": old, "pumps": 100}).to_csv(tmp_path / "old.csv", index=False)
    summary, districts = mapped("--by=district", programme__pumps="old.csv")
    assert districts.query("within == 'Telangana'").pumps.sum() == pytest.approx(1000)
    assert districts.pumps[["Nalgonda", "Suryapet", "Yadadri Bhuvanagiri"]].sum() == pytest.approx(100)
    assert districts.pumps["Suryapet"] > 10
    assert any("older districts" in note for note in summary["notes"])

    (tmp_path / "few.csv").write_text("district,pumps\nNalgonda,100\nKarimnagar,50\n")
    pumps = mapped("--by=district", programme__pumps="few.csv")[1].pumps
    assert pumps[pumps > 0].to_dict() == pytest.approx({"Karimnagar": 50, "Nalgonda": 100})


def test_a_real_table_of_stress_excludes_the_built_in_districts(mapped, shared):
    table = shared / "data/planning/district_dynamic_groundwater_2017.csv"
    rule = f'[{{ table = "{table}", column = "Stage of Ground Water Extraction (%)", above = 100 }}]'
    _, districts = mapped("--by=district", "--budget=1e12", command="allocate", allocate__exclude=rule)
    # Malerkotla was carved from Sangrur in 2021.
    assert list(districts.pumps[["Sangrur", "Malerkotla", "Nalanda"]] > 0) == [False, False, True]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("water", "district,water_table_m\nGaya,5\nNalamba,5\n", "own.csv:3: district: no district is named 'Nalamba'"),
        ("water", "district,water_table_m\nHamirpur,5\n", "could be"),
        ("water", "district,water_table_m\nGaya,-5\n", "own.csv:2"),
        ("water", "district,depht\nGaya,5\n", "depht"),
        ("farms", "district,crop,season,share_percent\nGaya,weat,rabi,5\n", "own.csv:2"),
        ("farms", "district,crop,season,share_percent\nGaya,wheat,winter,5\n", "own.csv:2"),
        ("holdings", "state,class,area_ha\nAtlantis,small,5\n", "no state or province is named 'Atlantis'"),
        ("pins", "pin,lat\n999999,25\n", "own.csv:2"),
    ],
)
def test_a_bad_row_is_refused_with_its_place(sunlift, india, tmp_path, name, text, words):
    (tmp_path / "own.csv").write_text(text)
    assert words in sunlift.refuses("map", "--store", india, f"--set=tables.{name}=own.csv", cwd=tmp_path)
