"""The JSON API and the guards of `sunlift serve`."""

import json
import random
import socket
import subprocess
import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest
import xarray as xr

PLOT = {"crop": "wheat", "area": "1 ha", "planting": "11-15", "method": "surface"}
FARM = {"plots": [PLOT], "source": {"depth_m": 30}}
SITE = {"lat": 25.6, "lon": 85.1, **FARM}
KEYS = """
lat state application plots soil bigha_m2 percentile population connection litres_per_day hours_per_day source
source.type source.depth_m pipe pipe.diameter_mm pipe.roughness_mm pipe.material lift_m head_m motor pump_type
printed_rules scenarios.more_water_percent scenarios.deeper_water_percent subsidy subsidy.rule
scenarios.target_litres_per_day subsidy.max_hp subsidy.cap price_factor applicant applicant.name id country tables
rules rules.subsidy rules.subsidy.rule rules.currency rules.sizes_hp rules.pipe_sizes_mm rules.max_stages prices
prices.pump prices.pump.1hp prices.general prices.general.x bill bill.pump bill.pump.quantity bill.transport.basis
bill.new.name states.bihar states.bihar.zone states.new.name pumps.x pipes.iron.roughness_mm
pumps.ac_submersible_model_i.hp subsidies.none.cap subsidies.new.name crops.wheat.kc_mid methods.drip sizing
"""


@pytest.mark.parametrize(("country", "kind"), [("india", "site"), ("nepal", "site"), ("nepal", "drinking")])
def test_the_api_equals_the_command_line(sunlift, request, tmp_path, country, kind):
    sunlift("init", kind, "--country", country, "-o", tmp_path / "site.toml")
    printed = sunlift.json(
        "size", tmp_path / "site.toml", "--store", request.getfixturevalue(f"{country}_sample_store")
    )
    server, site = request.getfixturevalue(country), tomllib.loads((tmp_path / "site.toml").read_text())
    assert server.json("/api/size?reliability=true", site) == printed
    del printed["sizing"], printed["reliability"]
    assert server.json("/api/size", site) == printed


def test_the_map_equals_the_command_lines(sunlift, nepal, nepal_sample_store, tmp_path):
    text = 'source.depth_m = 30\n[[plots]]\ncrop = "wheat"\narea = "1 ha"\nplanting = "11-15"\nmethod = "surface"\n'
    (tmp_path / "scenario.toml").write_text(text)
    sunlift("map", tmp_path / "scenario.toml", "--store", nepal_sample_store, "-o", tmp_path / "out")
    summary, mapped = json.loads((tmp_path / "out/summary.json").read_text()), nepal.json("/api/map?layer=cost", FARM)
    assert (mapped["nation"], mapped["regions"]) == (summary["nation"], summary["regions"])
    assert nepal.send("/api/table?of=cells", FARM)[1] == (tmp_path / "out/cells.csv").read_bytes()

    layer = mapped["layer"]
    row, column = int((27.25 - layer["south"]) * 2), int((85.25 - layer["west"]) * 2)
    site = nepal.json("/api/size", {"lat": 27.25, "lon": 85.25, **FARM})
    assert layer["values"][row * layer["columns"] + column] == site["cost"]["total"]


def test_the_climate_is_the_stores(india, india_sample_store):
    climate = india.json("/api/climate?lat=25.6&lon=85.1")
    with xr.open_dataset(india_sample_store) as store:
        rain = store["rain"].sel(lat=25.75, lon=85.25).to_series()
    assert climate["rain_mm"] == pytest.approx(rain.groupby(rain.index.month).sum().values / 10, abs=0.01)
    assert all(high > low for high, low in zip(climate["tmax_c"], climate["tmin_c"], strict=True))


def test_many_clients_get_their_own_answers(india):
    def head(depth):
        return india.json("/api/size", SITE | {"source": {"depth_m": depth}})["head_parts"]["geodetic_m"]

    with ThreadPoolExecutor(100) as pool:
        assert list(pool.map(head, range(200))) == pytest.approx([0.95 * depth for depth in range(200)])


@pytest.mark.parametrize(
    ("path", "body", "options", "status", "words"),
    [
        ("/api/info", None, {"Host": "elsewhere.example"}, 403, "--allow-host"),
        ("/api/size", SITE, {"Origin": "http://elsewhere.example"}, 403, "other sites"),
        ("/api/size", SITE, {"Origin": "null"}, 403, "other sites"),
        ("/api/size", SITE, {"Content_Type": "text/plain"}, 415, "JSON"),
        ("/api/size", SITE, {"Content_Encoding": "gzip"}, 411, "uncompressed"),
        ("/api/size", SITE, {"method": "PUT"}, 405, "POST"),
        ("/api/size", None, {}, 405, "POST"),
        ("/api/size", b" " * 200_000, {}, 413, "128 kB"),
        ("/api/size", b"{", {}, 400, "not valid JSON"),
        ("/api/size", b"[" * 5000, {}, 400, "nested"),
        ("/api/size", b"[]", {}, 400, "object"),
        ("/api/size", SITE | {"plots": [PLOT] * 201}, {}, 400, "200 plots"),
        ("/api/size", SITE | {"lat": 85.1, "lon": 25.6}, {}, 400, "swapped"),
        ("/api/map", FARM | {"plots": [PLOT] * 21}, {}, 400, "20 plots"),
        ("/api/map", FARM | {"best_planting": {"from": "01-01", "to": "12-31"}}, {}, 400, "too much work"),
        ("/api/map?layer=%FF", FARM, {}, 400, "unknown layer"),
        ("/api/climate?lat=25", None, {}, 400, "lon"),
        ("/api/nothing", SITE, {}, 404, "nothing at this path"),
        ("/../page/main.js", None, {}, 404, "nothing at this path"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_gives_its_cause(india, path, body, options, status, words):
    assert words in india.json(path, body, status=status, **options)["error"]


def test_only_the_defaults_may_name_a_file(serve, india_sample_store, tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("item,up_to,price\ngeneral,1,123456\n")
    (tmp_path / "defaults.toml").write_text('tables.prices = "prices.csv"\n')
    server = serve(india_sample_store, "--defaults", tmp_path / "defaults.toml", "--allow-host", "planning.example")
    assert server.json("/api/size", {"litres_per_day": 100, "head_m": 10})["cost"]["total"] == 123456
    assert "prices.csv" not in str(server.json("/api/info", Host="planning.example:80"))
    for path, body in [
        ("/api/size", SITE | {"tables": {"prices": str(prices)}}),
        ("/api/size", SITE | {"tables": {"crops": "prices.csv"}}),
        ("/api/map", FARM | {"regions": {"path": str(prices)}}),
        ("/api/map", FARM | {"source": {"depth_m": str(prices)}}),
        ("/api/map", FARM | {"programme": {"pumps": str(prices)}}),
    ]:
        assert "a file cannot be named here" in server.json(path, body, status=400)["error"]


@pytest.mark.parametrize("country", ["india", "nepal"])
def test_odd_values_get_an_answer_or_a_refusal(request, country):
    """A crash would end the connection, and a fault would give 500."""
    server, pick = request.getfixturevalue(country), random.Random(1)
    values = [0, 1, 5, 1e-300, 5e3, 1e12, 1e308, -1, "", "x", "stage", "reliable", True, [], [[]], {}, {"cap": {}}]
    statuses = []
    for _ in range(600):
        site = {"lat": 27.25, "lon": 84.25, "plots": [PLOT], "source": {"depth_m": 10}}
        for key in pick.sample(KEYS.split(), pick.choice([1, 1, 2])):
            *sections, last = key.split(".")
            table = site
            for section in sections:
                table[section] = table = dict(table[section]) if isinstance(table.get(section), dict) else {}
            table[last] = pick.choice(values)
        statuses.append(server.send("/api/size", site)[0])
        assert statuses[-1] in (200, 400), site
    assert statuses.count(200) > 30


def exchange(server, request):
    with socket.create_connection(("127.0.0.1", server.port), timeout=30) as connection:
        connection.sendall(request)
        return connection.makefile("rb").read()


def test_the_body_of_a_refused_request_is_not_served(india):
    body = b"GET /api/info HTTP/1.1\r\nHost: localhost\r\n\r\n"
    head = b"POST /api/size HTTP/1.1\r\nHost: elsewhere.example\r\nContent-Length: %d\r\n\r\n" % len(body)
    reply = exchange(india, head + body)
    assert reply.startswith(b"HTTP/1.1 403") and reply.count(b"HTTP/1.1") == 1


def test_headers_have_a_limit(india):
    assert exchange(india, b"GET / HTTP/1.1\r\nHost: localhost\r\n" + b"A: b\r\n" * 30_000 + b"\r\n").startswith(
        b"HTTP/1.1 400"
    )


def test_a_port_in_use_is_refused(sunlift, india, india_sample_store):
    assert "--port" in sunlift.refuses("serve", india_sample_store, "--port", india.port)


@pytest.mark.parametrize(
    "plots",
    [
        {"plots": [PLOT] * 30},
        {"plots": dict.fromkeys(map(str, range(30)), PLOT)},
        {f"plots.{index}": PLOT for index in range(30)},
    ],
)
def test_plots_under_a_region_count_towards_the_limit(india, plots):
    assert "20 plots" in india.json("/api/map", FARM | {"regional": {"Bihar": plots}}, status=400)["error"]
    assert india.json("/api/map", FARM | {"regional": {"Bihar": {"plots": [PLOT] * 20}}})["nation"]["pumps"] > 0


def test_a_shapefiles_new_names_are_served_when_only_its_table_changes(serve, india_sample_store, tmp_path):
    def shapefile(name, folder):
        folder.mkdir()
        ring = [[76, 22], [79, 22], [79, 24], [76, 24], [76, 22]]
        feature = {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }
        (folder / "r.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
        subprocess.run(["ogr2ogr", folder / "r.shp", folder / "r.geojson"], check=True)
        return folder / "r.shp"

    old, new = shapefile("Old", tmp_path / "old"), shapefile("New", tmp_path / "new")
    server = serve(india_sample_store, "--set", f"regions={old}")

    def names():
        return server.json("/api/map", FARM)["regions"][0]["region"], server.json("/api/outlines")["regions"][0]["name"]

    assert names() == ("Old", "Old")
    old.with_suffix(".dbf").write_bytes(new.with_suffix(".dbf").read_bytes())
    assert names() == ("New", "New")


def test_changed_prices_are_served_without_a_restart(serve, india_sample_store, tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("item,up_to,price\ngeneral,1,1000\n")
    server = serve(india_sample_store, "--set", f"tables.prices={prices}")
    site = {"litres_per_day": 1000, "head_m": 10}
    assert server.json("/api/size", site)["cost"]["total"] == 1000
    prices.write_text("item,up_to,price\ngeneral,1,20000\n")
    assert server.json("/api/size", site)["cost"]["total"] == 20_000
