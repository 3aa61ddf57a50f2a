"""The key table: its listing, its reference page, and what it drives."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
KNOWN = ["size", "--country", "india", "--litres-per-day", 30_000, "--depth", 20]


@pytest.fixture(scope="module")
def keys(sunlift):
    return {row["key"]: row for row in csv.DictReader(sunlift("list", "keys", "--csv").stdout.splitlines())}


def test_the_listing_has_the_defaults_of_the_built_in_files(sunlift, keys):
    assert keys["rules.days_per_month"]["default"] == "20"
    assert keys["rules.hours_per_day"]["default"] == "india: 6; nepal: 4.5"
    assert keys["pipe.diameter_mm"]["range"] == "from 5 to 5000"
    assert "source.depth_m  (number, m)" in sunlift("list", "keys", "depth").stdout
    assert "pipe.length_m" in sunlift.refuses("list", "keys", "pipe.lenght_m")


def test_the_reference_page_is_current(sunlift):
    made = subprocess.run(
        [sys.executable, ROOT / "tools/write_key_page.py", sunlift.path], capture_output=True, check=True
    )
    assert made.stdout.decode() == (ROOT / "docs/keys.md").read_text(), "run ./dev keys"


def test_every_listed_range_of_a_site_is_enforced(sunlift, keys, tmp_path):
    limited = [
        key for key, row in keys.items() if row["type"] in ("number", "integer") and row["range"].startswith("from")
    ]
    limited = [key for key in limited if "site" in keys[key]["where"] and "*" not in key]
    assert len(limited) > 100
    # One row for each key, with a value just past its top.
    lines = [",".join(["id", *limited])]
    for index, key in enumerate(limited):
        past = 2 * float(keys[key]["range"].split()[-1]) + 1
        lines.append(",".join([key, *(str(past) if column == index else "" for column in range(len(limited)))]))
    (tmp_path / "list.csv").write_text("\n".join(lines))
    defaults = ["country=nepal", "population=100", "connection=yard", "source.depth_m=5", "bigha_m2=2500"]
    output = sunlift("batch", tmp_path / "list.csv", *(f"--set={change}" for change in defaults)).stdout
    accepted = [row["id"] for row in csv.DictReader(output.splitlines()) if row["status"] != "error"]
    assert accepted == []


def test_set_takes_aliases_and_keeps_text_as_typed(sunlift):
    answer = sunlift.json(*KNOWN[:-2], "--set=depth_m=20", "--set=pipe_length_m=80", "--set=id=1.10")
    assert answer == sunlift.json(*KNOWN, "--pipe-length", 80) | {"id": "1.10"}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("pipe.lenght_m = 3", "Did you mean 'length_m'"),
        ("depth_m = 3", "Did you mean 'source.depth_m'"),
        ("depth = 3", "Did you mean 'source.depth_m'"),
        ("tilt_deg = 3", "Did you mean 'solar.tilt_deg'"),
        ("drawdown = 3", "unknown key 'drawdown'. `sunlift list keys`"),
        ("rules.vat_percent = 3", "india has no such rule"),
        ("programme.pumps = 3", "cannot stand in a site"),
        ("source.extra_depth_m = 3", "cannot stand in a site"),
        ("pipe = 3", "table"),
    ],
)
def test_a_key_that_is_wrong_or_misplaced_is_refused_at_its_line(sunlift, tmp_path, line, words):
    (tmp_path / "site.toml").write_text(f'country = "india"\nlitres_per_day = 1000\nhead_m = 10\n{line}\n')
    message = sunlift.refuses("size", tmp_path / "site.toml")
    assert words in message and "site.toml:4" in message


def test_a_flag_that_overrules_set_says_so(sunlift):
    assert "--depth and --set both give source.depth_m" in sunlift(*KNOWN, "--set=depth_m=90").stderr
    assert "both give" not in sunlift(*KNOWN, "--set=lift_m=2").stderr


def test_a_column_that_lacks_its_section_is_pointed_out(sunlift, tmp_path):
    (tmp_path / "list.csv").write_text(
        "litres_per_day,head_m,tracking,solr.tilt_deg,village,years\n1000,10,single_axis,20,A,3\n"
    )
    warnings = sunlift("batch", tmp_path / "list.csv", "--set=country=india").stderr
    assert "solar.tracking" in warnings and "solar.tilt_deg" in warnings
    assert warnings.count("only copied") == 2
