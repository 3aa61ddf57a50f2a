"""For seeded random sites that between them use every key, `size`, `batch`, `map`, the server and Python agree."""

import csv
import functools
import json
import random
import re
import warnings
from pathlib import Path

import pytest

with (Path(__file__).parents[2] / "configs/keys.csv").open() as file:
    KEYS = {row["key"]: row for row in csv.DictReader(line for line in file if line[0] != "#")}

DEMANDS = {
    "plots": ("plots", "soil", "demand", "percentile"),
    "litres": ("litres_per_day", "head_m"),
    "people": ("population", "connection", "litres_per_person", "margin_percent", "growth_percent", "design_years"),
    "period": ("economics.base_period.",),
}
NEEDED = r"lat|lon|plots\.\*\.(crop|area|planting|method)|litres_per_day|population|connection|source\.depth_m"
NEEDED += r"|economics\.(base_period\.(crop|area)|investment\.return_.*|quotes\..*)"
CASES = [(country, demand, share) for country in ("india", "nepal") for demand in DEMANDS for share in (1, 0.3)]
PLACES = {"india": [(22.25, 76.25), (23.75, 77.75)], "nepal": [(27.25, 85.25), (28.25, 81.75)]}
ROWS = {"crops": "wheat", "soils": "loam", "methods": "drip", "pumps": "ac_submersible_model_iv", "bill": "dc_cable"}
ROWS |= {"states": "bihar", "subsidies": "none", "pipes": "pvc", "economics.technologies": "diesel"}
ROWS |= {"economics.base_periods": "paddy", "economics.line.conductors": "mole"}

# Choices for the keys whose type and default do not give a workable value. A list holds the choices.
VALUES = {
    "state": ["Bihar", "Assam"],
    "plots.*.crop": ["wheat", "tomato", "maize"],
    "plots.*.area": ["0.3 ha", "0.5 acre", "2 ropani"],
    "plots.*.planting": ["11-15", "02-03"],
    "plots.*.method": ["surface", "drip"],
    "plots.*.soil": ["loam", "clay"],
    "soil": ["sand", "loam"],
    "litres_per_day": [8000, 45_000],
    "population": [150, 400],
    "source.depth_m": [4, 18],
    "head_m": [22, 47],
    "pump_type": ["any", "submersible"],
    "pipe.material": ["pvc", "iron"],
    "pipe.diameter_mm": [63, 75],
    "pipe.suction_diameter_mm": [63, 75],
    "scenarios.target_litres_per_day": [30_000],
    "subsidy.rule": ["none"],
    "subsidy.cap": [50_000],
    "bigha_m2": [2500],
    "crops.*.pond_mm": [0],
    "prices": [{"general": {"3hp": 170_000}}],
    "economics.shared_items": ["plumbing"],
    "economics.sun.level_kwh_m2": [4.2],
    "economics.base_period.crop": ["paddy", "wheat"],
    "economics.base_period.area": ["0.4 ha", "1 bigha"],
    "economics.base_period.planting": ["06-20"],
    "economics.investment.return_after": [90_000],
    "economics.quotes.*.capital": [900, 900_000],
    "rules.subsidy": ["none"],
    "rules.pipe_material": ["iron"],
    "bill.*.include": [True],
    "hp": ["any", "any", 3, 5],
    "holding": ["4 acre"],
    "altitude_m": [350, 900],
    "crops.*.max_altitude_m": [9000],
    "crops.*.base_c": [-30],
    "states.*.max_hp": [5],
    "rules.price_set": ["first", "newest"],
    "rules.largest_pump": [False],  # with it, a map is meant to differ from a site
    "place": ["Khandwa"],
    "district": ["Dewas"],
    "pin": ["450001"],
}


def is_for_a_site(key):
    """Whether it is a single value that a site may give."""
    parts = key.split(".")
    sections = [KEYS.get(".".join(parts[:length]), {}) for length in range(1, len(parts) + 1)]
    is_section = KEYS[key]["type"] in ("table", "list") and key not in VALUES
    return not is_section and all("site" in (row.get("where") or "site") for row in sections)


SITE_KEYS = [key for key in KEYS if is_for_a_site(key)] + ["economics.quotes.*.capital"]
KEYS["economics.quotes.*.capital"] = KEYS["costs.capital"]


@pytest.fixture(scope="module")
def table(sunlift):
    @functools.cache
    def rows(name, country):
        has_it = name not in {"india": ["bill"], "nepal": ["states", "groundwater", "pins"]}[country] and (
            name,
            country,
        ) != ("pumps", "nepal")
        return sunlift("list", name, "--csv", "--country", country).stdout if has_it else ""

    return rows


def usual_value(key, country, table):
    """What the built-in tables have for the key, as text. None if the country has no such key."""
    section, _, column = key.partition(".*.")
    if key.startswith("rules."):
        return dict(csv.reader(table("rules", country).splitlines())).get(key.removeprefix("rules."))
    if "." not in section and section in ROWS:
        for row in csv.DictReader(table(section, country).splitlines()):
            if (row.get("id") or f"{row['motor']}_{row['pump_type']}_{row['model']}".lower().replace("-", "_")) == ROWS[
                section
            ]:
                return row.get(column, "")
        return None
    listed = {row["key"]: row["default"] for row in csv.DictReader(table("keys", country).splitlines())}.get(key, "")
    return "" if listed.startswith("(") else next(iter(re.findall(rf"{country}: ([^;]+)", listed)), listed)


def random_value(key, usual, dice):
    row = KEYS[key]
    if key in VALUES:
        return dice.choice(VALUES[key])
    if row["type"] == "choice":
        return usual if "*" in key else dice.choice(row["range"].split("|")).split("=")[0]
    if row["type"] == "boolean":
        return dice.random() < 0.5
    if row["type"] == "text":
        return usual or "some text"
    if usual.startswith("["):
        return json.loads(usual)
    low, high = (
        float(end.lstrip(">") or default) for end, default in zip(row["range"].split(".."), (0, 1e9), strict=True)
    )
    middle = float(usual or 0) or (0.6 * high if high <= 1 else min(12, 0.6 * high))
    value = min(max(middle * dice.uniform(0.95, 1.05), low), high)
    return round(value) if row["type"] == "integer" else round(value, 4)


def random_site(case, table, folder):
    """By dotted key, with * for the items of a list."""
    country, demand, share = CASES[case]
    dice = random.Random(case)
    site = {}
    for key in SITE_KEYS:
        owners = [name for name, starts in DEMANDS.items() if key.startswith(starts) and key != "soil" or key in starts]
        usual = usual_value(key, country, table)
        if (owners and demand not in owners and not key.startswith("soils.")) or usual is None:
            continue
        if KEYS[key]["type"] == "file":
            name = key.removeprefix("tables.")
            if share < 1 and demand == "litres" and table(name, country):
                site[key] = str(folder / f"{name}.csv")
                Path(site[key]).write_text(table(name, country))
        elif re.fullmatch(NEEDED, key) or dice.random() < share:
            site[key] = None if KEYS[key]["type"] == "angle" else random_value(key, usual, dice)
    if country == "nepal" and "prices" in site:
        site["prices"] = {"pv": 31}
    if site.get("sizing") == "reliable":
        site.pop("hp", None)
    site["lat"], site["lon"] = dice.choice(PLACES[country])
    return site | {
        "country": country,
        "bigha_m2": 2500,
        "appraise": True,
        "application": "drinking" if demand == "people" else "irrigation",
    }


def nested(site):
    config = {}
    for key, value in site.items():
        section = key.partition(".*.")[0]
        *steps, leaf = key.replace("*", ROWS.get(section, "*")).split(".")
        node = config
        for step, after in zip(steps, [*steps[1:], leaf], strict=False):
            node = node[0] if step == "*" else node.setdefault(step, [{}] if after == "*" else {})
        node[leaf] = value
    return config


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {toml(item)}" for key, item in value.items()) + "}"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value)


def write(path, config):
    path.write_text("".join(f"{key} = {toml(value)}\n" for key, value in config.items()))
    return path


def assert_row_is(row, sized, appraised):
    pump, cost, summary = sized["pump"] or {}, sized["cost"] or {}, appraised["summary"]
    reliability = sized["reliability"]
    chosen = reliability[sized["sizing"]]
    words = {"status": sized["status"], "model": pump.get("model"), "size_verdict": reliability["verdict"]}
    words |= {key: summary[key] for key in ("cheapest", "economic_cheapest")}
    assert {key: row[key] or None for key in words} == words
    # A map names one state for every cell on purpose, and says so once.
    expected = [text for text in sized["warnings"] if "id" in row or "The state is given" not in text]
    assert row["warnings"] == " ".join(expected)
    numbers = {key: sized[key] for key in ("litres_per_day", "head_m")} | {
        "hp": pump.get("hp"),
        "cost": cost.get("total"),
    }
    numbers |= {"subsidy": cost.get("subsidy"), "reliability": chosen.get("good_years_in_ten")}
    numbers |= {"served_share": sized["served_share"]}
    numbers |= {"recommended_hp": (sized["recommended"]["pump"] or {}).get("hp")}
    numbers |= {key: summary[key] for key in ("surplus_kwh", "payback_years", "cost_per_m3", "co2_avoided_kg")}
    for key, value in numbers.items():
        rounding = {"reliability": 0.05, "surplus_kwh": 0.5, "co2_avoided_kg": 0.5}.get(key, 0.005)
        assert (float(row[key]) if row[key] else None) == pytest.approx(value, abs=1.001 * rounding), key


@pytest.fixture(scope="module")
def stores(simulate, serve, nepal_sample_store):
    india = simulate('country = "india"\nyears = [2009, 2013]\nweather.sample = true\nland.bbox = [76, 22, 78, 24]\n')
    return {"india": (india, serve(india)), "nepal": (nepal_sample_store, serve(nepal_sample_store))}


def test_the_sites_use_every_key(table, tmp_path):
    assert len(SITE_KEYS) > 250
    assert set(SITE_KEYS) == {key for case in range(len(CASES)) for key in random_site(case, table, tmp_path)}


@pytest.mark.parametrize("case", range(len(CASES)))
def test_every_front_end_gives_one_answer(sunlift, api, stores, table, tmp_path, case):
    site = random_site(case, table, tmp_path)
    config = nested(site)
    store, server = stores[site["country"]]
    sized = sunlift.json("size", write(tmp_path / "site.toml", config), "--store", store)
    appraised = sunlift.json("appraise", tmp_path / "site.toml", "--store", store)
    assert all(appraised[key] == sized[key] for key in ("pump", "cost", "reliability", "warnings"))
    if "tables" not in config:  # a request may name no file
        assert server.json("/api/size", config) == sized
    with warnings.catch_warnings(action="ignore"):
        assert dict(api.size(config, api.open(store))) == sized
        assert dict(api.appraise(config, api.open(store))) == appraised

    # Each single value is a column, and the rest are the defaults.
    single = [key for key, value in site.items() if not isinstance(value, list | dict)]
    single = [key for key in single if not key.startswith(("tables.", "economics.quotes", "plots.*.operating"))]
    names = [
        key.removeprefix("plots.*.").replace("*", ROWS.get(key.partition(".*.")[0], ""))
        for key in single
        if key != "soil"
    ]
    with (tmp_path / "list.csv").open("w") as file:
        csv.writer(file).writerows([names, [site[key] for key in single if key != "soil"]])
    defaults = write(
        tmp_path / "defaults.toml", nested({k: v for k, v in site.items() if k not in single or k == "soil"})
    )
    listed = sunlift("batch", tmp_path / "list.csv", "--defaults", defaults, "--store", store)
    row = next(csv.DictReader(listed.stdout.splitlines()))
    assert_row_is(row, sized, appraised)

    if config.pop("altitude_m", None):  # a map has none
        sized, appraised = (
            sunlift.json(job, write(tmp_path / "site.toml", config), "--store", store) for job in ("size", "appraise")
        )
    place = config.pop("lat"), config.pop("lon")
    config = {key: value for key, value in config.items() if key not in ("place", "district", "pin")}
    sunlift(
        "map", write(tmp_path / "scenario.toml", config), "--store", store, "--formats", "csv", "-o", tmp_path / "map"
    )
    with (tmp_path / "map/cells.csv").open() as file:
        assert_row_is(
            next(r for r in csv.DictReader(file) if (float(r["lat"]), float(r["lon"])) == place), sized, appraised
        )


def test_a_base_period_with_another_demand_is_refused_by_all(sunlift, api, stores, tmp_path):
    store, server = stores["india"]
    config = {"litres_per_day": 1000, "head_m": 10, "economics": {"base_period": {"crop": "paddy", "area": "1 ha"}}}
    site = write(tmp_path / "site.toml", config)
    (tmp_path / "list.csv").write_text("id,head_m\na,10\n")
    with pytest.raises(api.InputError, match="twice"):
        api.size(config, api.open(store))
    assert "twice" in sunlift.refuses("size", site, "--store", store)
    assert "twice" in sunlift.refuses("map", site, "--store", store)
    assert "twice" in sunlift("batch", tmp_path / "list.csv", "--defaults", site, "--store", store).stdout
    assert "twice" in server.json("/api/size", config, status=400)["error"]
