"""Sites that are given by a district or a PIN."""

import io
import re
from pathlib import Path

import pandas as pd
import pytest

FARM = ("--crop", "wheat", "--area", "2 acre")
ANY_NEED = ("--set=litres_per_day=9000", "--set=head_m=20")

SPELLINGS = {
    "Hissar": "Hisar",
    "Thirunelveli": "Tirunelveli",
    "Kawardha": "Kabirdham",
    "Muktsar": "Sri Muktsar Sahib",
    "Faizabad": "Ayodhya",
    "Dinajpur Uttar": "Uttar Dinajpur",
    "Purbi Champaran": "East Champaran",
    "Bhabua (Kaimur)": "Kaimur",
    "Thiruvanantha": "Thiruvananthapuram",
    "Udham Singh Ngr": "Udham Singh Nagar",
    "NALANDA DISTRICT": "Nalanda",
    "Cuttack, Orissa": "Cuttack",
    "Nalgonda, Andhra Pradesh": "Nalgonda",
    "Bilaspur, Chhatisgarh": "Bilaspur",
    "Aurangabad, Maharastra": "Chhatrapati Sambhajinagar",
    "Bihar/Aurangabad": "Aurangabad",
    "Aurangabad (Bihar)": "Aurangabad",
    "Gaya Bihar": "Gaya",
    "Rajgir, Nalanda, Bihar, India": "Nalanda",
    "मुजफ्फरपुर": "Muzaffarpur",
    "पटना": "Patna",
    "चित्तौड़गढ़, राजस्थान": "Chittorgarh",
    "औरंगाबाद, बिहार": "Aurangabad",
    "Aurangabad, MH": "Chhatrapati Sambhajinagar",
    "24 Pgs (N)": "North 24 Parganas",
    "पू. चम्पारण": "East Champaran",
    "बिलासपुर, छत्तीसगढ़": "Bilaspur",
    "हमीरपुर, हिमाचल प्रदेश": "Hamirpur",
    "803101": "Nalanda",
    "803 101": "Nalanda",
    "८०३१०१": "Nalanda",
}


def batch(sunlift, folder, rows, *flags):
    pd.DataFrame(rows).to_csv(folder / "list.csv", index=False)
    return pd.read_csv(io.StringIO(sunlift("batch", folder / "list.csv", *flags).stdout), keep_default_na=False)


def test_the_spellings_of_real_tables_match(sunlift, tmp_path):
    found = batch(sunlift, tmp_path, {"place": list(SPELLINGS)}, "--set=country=india", *ANY_NEED)
    assert dict(zip(found.place, found.district, strict=True)) == SPELLINGS


def test_nepals_names_match_in_both_scripts(sunlift, tmp_path):
    names = {"मोरङ्ग": "Morang", "काठमाण्डौ": "Kathmandu", "Rukum East": "Eastern Rukum", "Kapilbastu": "Kapilvastu"}
    found = batch(sunlift, tmp_path, {"place": list(names)}, "--set=country=nepal", *ANY_NEED)
    assert dict(zip(found.place, found.district, strict=True)) == names
    assert list(found.state) == ["Koshi", "Bagmati", "Lumbini", "Lumbini"]


@pytest.mark.parametrize("country", ["india", "nepal"])
def test_every_district_finds_itself(sunlift, listed, tmp_path, country):
    districts = listed("districts", country)[["district", "state"]]
    found = batch(sunlift, tmp_path, districts, f"--set=country={country}", *ANY_NEED)
    assert found[["district", "state"]].equals(districts)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ("Aurangabad", ["'Aurangabad, Bihar' or 'Chhatrapati Sambhajinagar, Maharashtra'"]),
        ("Nalamba", ["no district is named 'Nalamba'", "'Nalanda, Bihar'"]),
        ("Nalanda, Punjab", ["in 'Punjab'", "'Nalanda, Bihar'"]),
        ("Nalanda, Atlantis", ["no state or province is named 'Atlantis'"]),
        ("Champaran", ["divided into East Champaran, West Champaran"]),
        ("Bihar", ["is a state"]),
        ("Ladakh", ["is a state"]),
        ("803199", ["PIN 803199 is not known", "The nearest are"]),
        ("80310", ["has 6 digits"]),
        ("x" * 5000, ["too long"]),
    ],
)
def test_a_doubtful_place_is_refused(sunlift, place, words):
    error = sunlift.refuses("size", "--country", "india", "--place", place, *ANY_NEED)
    assert all(part in error for part in ["--place", *words]), error


def test_a_named_site_is_the_site_that_its_answer_lists(sunlift, india, listed):
    named = sunlift.json("size", "--store", india, "--place", "Kolar", *FARM)
    supplied = {each["key"]: each["value"] for each in named["from_district"]}
    water, land = (listed(name).set_index("district").loc["Kolar"] for name in ("water", "farmland"))
    assert (named["district"], named["state"], named["lat"], named["lon"]) == ("Kolar", "Karnataka", land.lat, land.lon)
    assert supplied == {
        "source.type": "tube_well",
        "source.depth_m": max(water.water_table_m + water.drawdown_m, water.floor_m),
        "plots.0.planting": "11-10",
        "plots.0.method": "surface",
        "soil": land.soil,
    }
    assert all(any(note.startswith(f"{key} was not given") for note in named["notes"]) for key in supplied)
    sets = [f"--set={key}={value}" for key, value in supplied.items()]
    whole = sunlift.json("size", "--store", india, "--lat", land.lat, "--lon", land.lon, *FARM, *sets)
    assert all(whole[key] == named[key] for key in ("pump", "cost", "head_m", "monthly_gross_litres"))


def test_what_is_given_is_kept(sunlift, india):
    given = ("--depth", 55, "--planting", "12-01", "--method", "drip", "--set=soil=sand")
    found = sunlift.json("size", "--store", india, "--place", "Kolar", *FARM, *given)
    assert found["from_district"] == []
    assert found["plots"][0]["planting"] == "12-01"


def test_a_well_is_not_given_a_streams_depth_nor_a_pond_a_wells(sunlift, india, nepal):
    for store, place, source in (india, "Gaya", "pond"), (nepal, "Gulmi", "tube_well"):
        assert "depth to water" in sunlift.refuses(
            "size", "--store", store, "--place", place, *FARM, "--source", source
        )
    for flags, lift in {(): 50, ("--depth=3",): 50, ("--depth=3", "--source=tube_well"): 0, ("--lift=9",): 9}.items():
        assert sunlift.json("size", "--store", nepal, "--place", "Gulmi", *FARM, *flags)["head_parts"]["lift_m"] == lift


def test_a_former_state_gets_todays_rules(sunlift):
    found = sunlift.json("size", "--country=india", "--place=Leh", "--state=Jammu and Kashmir", *ANY_NEED)
    assert found["state"] == "Ladakh"


def test_a_bad_place_fails_its_row_alone(sunlift, india, tmp_path):
    rows = {
        "District": ["Nalanda", "Hamirpur", "Nowhere", "Hamirpur", "", "Gaya", "Gaya"],
        "State": ["", "", "", "HP", "", "Bihar", ""],
        "Pin Code": ["", "", "", "", "141001", "141001", "999999"],
    }
    found = batch(sunlift, tmp_path, pd.DataFrame(rows).assign(crop="wheat", area="1 ha"), "--store", india)
    assert list(found.status) == ["ok", "error", "error", "ok", "ok", "ok", "ok"]
    assert list(found.district) == ["Nalanda", "", "", "Hamirpur", "Ludhiana", "Ludhiana", "Gaya"]
    assert "list.csv:3" in found.message[1]
    assert "source.depth_m = " in found.from_district[0]
    assert "not in 'Gaya, Bihar'" in found.warnings[5]
    assert "'999999' is not known" in found.warnings[6]


def test_beside_coordinates_a_place_is_only_a_label(sunlift, india, tmp_path):
    site = {"lat": 25.6, "lon": "85°06'E", "crop": "wheat", "area": "1 ha", "planting": "11-15", "method": "drip"}
    plain = batch(sunlift, tmp_path, [site | {"depth_m": 20}], "--store", india)
    labelled = batch(sunlift, tmp_path, [site | {"depth_m": 20, "district": "Our own zone"}], "--store", india)
    assert labelled[plain.columns].equals(plain)
    assert labelled.district[0] == "Our own zone"
    far = batch(sunlift, tmp_path, [site | {"district": "Kolar"}], "--store", india)
    assert "km from the farmland of Kolar" in far.warnings[0]


def test_python_and_the_server_agree_with_the_command(sunlift, api, serve, india):
    site = {"place": 803101, "plots": [{"crop": "rice", "area": "1 ha"}]}
    found = sunlift.json("size", "--store", india, "--place", "803101", "--crop", "rice", "--area", "1 ha")
    server = serve(india)
    assert server.json("/api/size?reliability=true", site) == found
    with pytest.warns(UserWarning, match="sample"):
        assert dict(api.size(site, api.open(india))) == found
    assert "nearest names" in server.json("/api/size", site | {"place": "Nalamba"}, status=400)["error"]
    assert len(server.json("/api/map", {"by": "district", "region": "Bihar"})["regions"]) == 38


def test_the_place_is_printed_as_the_manual_shows(sunlift, india):
    shown = re.search(r"```text\n(.*?)```", (Path(__file__).parents[4] / "docs/districts.md").read_text(), re.DOTALL)[1]
    for command in "size", "appraise":
        assert (
            shown
            in sunlift(command, "--store", india, "--set=place=Nalanda", "--set=crop=wheat", "--set=area=1ha").stdout
        )
