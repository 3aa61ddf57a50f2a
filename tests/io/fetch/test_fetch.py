"""`sunlift fetch` against a server on loopback that plays the three services, and their failures."""

import json
import os
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd
import pytest
import xarray as xr

ONE_POINT = ("--bbox", "85,27.5,85.5,28")
SMALL_RUN = ("--set", 'calendars.crops=["wheat"]', "--set", 'calendars.planting=["11-15"]')


class Service(BaseHTTPRequestHandler):
    """Plays `server.script`, a reply for each request, and then answers with `server.answer(request)`."""

    def do_GET(self):
        server = self.server
        self.form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.query = {key: values[0] for key, values in parse_qs(urlsplit(self.path).query).items()}
        self.arrived = time.monotonic()
        with server.lock:
            server.requests.append(self)
            scripted = server.script.pop(0) if server.script else None
            server.active += 1
            server.most_active = max(server.most_active, server.active)
        reply = scripted or {"body": server.answer(self)}
        with server.lock:
            server.active -= 1
        self.reply(**reply)

    do_POST = do_GET

    def reply(self, body=b"", status=200, headers=None, cut_at=None):
        headers = {"ETag": self.server.tag, **(headers or {})}
        if status == 200 and "Range" in self.headers and self.headers["If-Range"] == self.server.tag:
            start = int(self.headers["Range"].removeprefix("bytes=").rstrip("-"))
            headers["Content-Range"] = f"bytes {start}-{len(body) - 1}/{len(body)}"
            status, body = 206, body[start:]
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[:cut_at])

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Service) as server:
        server.lock, server.requests, server.script, server.tag = threading.Lock(), [], [], '"1"'
        server.active = server.most_active = 0
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def fetch(sunlift, server, tmp_path):
    def run(*arguments, years="2011", status=0):
        address = f"http://127.0.0.1:{server.server_port}"
        options = ("--years", years, "--server", address, "--wait", 0.02, "-o", tmp_path)
        return sunlift("fetch", *arguments, *options, status=status, env={**os.environ, "no_proxy": "*"})

    return run


@pytest.fixture
def simulate_fetched(sunlift, tmp_path):
    def run():
        info = sunlift.json("simulate", tmp_path / "run.toml", "-o", tmp_path / "store.nc", *SMALL_RUN)
        return info, xr.load_dataset(tmp_path / "store.nc")

    return run


POWER = {
    "T2M_MAX": ("Temperature at 2 Meters Maximum (C)", 28),
    "T2M_MIN": ("Temperature at 2 Meters Minimum (C)", 15),
    "PRECTOTCORR": ("Precipitation Corrected (mm/day)", 2.5),
    "T2MDEW": ("Dew/Frost Point at 2 Meters (C)", 10),
    "RH2M": ("Relative Humidity at 2 Meters (%)", 50),
    "WS2M": ("Wind Speed at 2 Meters (m/s)", 1.5),
    "ALLSKY_SFC_SW_DWN": ("All Sky Surface Shortwave Downward Irradiance (kW-hr/m^2/day)", 4),
}


def power_reply(request):
    """Synthetic values, in the layout of the service's replies."""
    query, names = request.query, request.query["parameters"].split(",")
    lines = [
        "-BEGIN HEADER-",
        f"Location: latitude  {query['latitude']}   longitude {query['longitude']} ",
        "elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 1000.0 meters",
        *(f"{name:<21} MERRA-2 {POWER[name][0]} " for name in names),
        "-END HEADER-",
        ",".join(["YEAR", "DOY", *names]),
    ]
    values = ",".join(str(POWER[name][1]) for name in names)
    lines += [f"{day.year},{day.dayofyear},{values}" for day in pd.date_range(query["start"], query["end"])]
    return "\r\n".join(lines).encode()


def cpc_reply(request):
    """Synthetic, on a part of CPC's grid."""
    name, year, _ = request.path.rsplit("/", 1)[1].split(".")
    coords = {
        "time": pd.date_range(f"{year}-01-01", f"{year}-12-31"),
        "lat": np.arange(30.75, 26, -0.5),
        "lon": np.arange(80.25, 88.5, 0.5),
    }
    value, units = {"tmax": (28, "degC"), "tmin": (15, "degC"), "precip": (2.5, "mm")}[name]
    array = xr.DataArray(
        np.full([len(axis) for axis in coords.values()], value, "f4"), coords, tuple(coords), name, {"units": units}
    )
    return bytes(array.to_netcdf(engine="scipy"))


def imd_reply(request):
    name = request.form.split("=")[0]
    assert request.path == f"/cmpg/Griddata/{name.replace('rain', 'rainfall')}.php"
    shape, value = {"maxtemp": ((31, 31), 33), "mintemp": ((31, 31), 20), "rain": ((129, 135), 2.5)}[name]
    return np.full((365, *shape), value, "<f4").tobytes()


def test_nepal_from_nothing_to_a_store(fetch, server, simulate_fetched):
    server.answer = lambda request: time.sleep(0.02) or power_reply(request)
    done = fetch("nepal")
    assert "[82/82]" in done.stderr and "sunlift simulate" in done.stdout
    assert len({request.path for request in server.requests}) == 82 and server.most_active <= 5
    info, store = simulate_fetched()
    assert info["cells_with_data"] == 82
    cell = store.sel(lat=27.75, lon=85.25).isel(time=0)
    assert (cell.rain, cell.wind, cell.radiation) == pytest.approx((2.5, 1.5, 14.4))
    assert cell.tmax == pytest.approx(28 - 0.0065 * (cell.elevation.item() - 1000))

    assert "0 files downloaded, 82 already here" in fetch("nepal").stdout
    assert len(server.requests) == 82


def test_india_from_imd(fetch, server, simulate_fetched):
    server.answer = imd_reply
    fetch("india", "--bbox", "78,20,79,21")
    assert [(r.command, r.form) for r in server.requests] == [
        ("POST", f"{n}=2011") for n in ("maxtemp", "mintemp", "rain")
    ]
    _, store = simulate_fetched()
    assert (store.tmax.mean(), store.tmin.mean(), store.rain.mean()) == pytest.approx((33, 20, 2.5))


@pytest.mark.parametrize("changed", [False, True])
def test_cpc_goes_on_from_a_cut_download_unless_the_file_has_changed(
    fetch, server, simulate_fetched, tmp_path, changed
):
    server.answer = cpc_reply
    fetch("nepal", "--source", "cpc")
    assert simulate_fetched()[0]["cells_with_data"] == 82
    path = tmp_path / "cpc/precip.2011.nc"
    whole = path.read_bytes()
    path.unlink()

    server.script = [{"body": whole, "cut_at": 100_000}]
    assert "Run the same command later" in fetch("nepal", "--source", "cpc", "--attempts", 1, status=1).stderr
    server.tag = '"2"' if changed else '"1"'
    fetch("nepal", "--source", "cpc", "--attempts", 1)
    assert server.requests[-1].headers["Range"] == "bytes=100000-"
    assert path.read_bytes() == whole and len(list(path.parent.iterdir())) == 3


def test_failures_are_retried_with_longer_and_longer_waits(fetch, server):
    server.answer = power_reply
    server.script = [
        {"status": 500},
        {"status": 503, "body": b"<html>Busy</html>"},
        {"body": b"<!DOCTYPE html><p>Maintenance"},
        {"status": 429, "headers": {"Retry-After": 1}},
    ]
    log = fetch("nepal", *ONE_POINT).stderr
    waits = np.diff([request.arrived for request in server.requests])
    assert (waits >= [0.02, 0.04, 0.08, 1]).all()
    assert "HTTP 503. Trying again in 0.04 s" in log and "HTML page" in log


@pytest.mark.parametrize(
    "body", [{"messages": ["Bad start date."]}, {"detail": [{"loc": ["start"], "msg": "Bad start date."}]}]
)
def test_a_refusal_is_shown_and_not_repeated(fetch, server, body):
    server.script = [{"status": 422, "body": json.dumps(body).encode()}]
    assert "HTTP 422: Bad start date." in fetch("nepal", *ONE_POINT, status=2).stderr
    assert len(server.requests) == 1


def test_imds_empty_reply_means_no_data(fetch, server):
    server.script = [{"body": b""}]
    assert "has no data for 2011" in fetch("india", status=2).stderr


def test_a_bad_file_is_not_kept(fetch, server, tmp_path):
    server.answer = lambda request: imd_reply(request)[:-400]
    assert "1402660 bytes" in fetch("india", "--attempts", 2, status=1).stderr
    # POWER ends early, without a word, if it has not got the last days.
    server.answer = lambda request: power_reply(request).rsplit(b"\r\n", 3)[0]
    assert "2011-12-29 is missing" in fetch("nepal", *ONE_POINT, "--attempts", 1, status=1).stderr
    server.answer = lambda request: power_reply(request).replace(b",2.5,", b",-999,")
    assert "no rain for the area" in fetch("nepal", *ONE_POINT, "--attempts", 1, status=1).stderr
    server.answer = lambda request: bytes(17 << 20)
    assert "over 16 MB" in fetch("nepal", *ONE_POINT, status=1).stderr
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


@pytest.mark.parametrize("name", ["daily_ag_point", "daily_sb_point_LST"])
def test_recorded_replies_are_understood(fetch, server, shared, name):
    recording = json.loads((shared / f"data/formats/http_recording_{name}.json").read_text())
    reply = recording["http_interactions"][0]["response"]
    server.script = [{"status": reply["status"], "body": reply["body"]["string"].encode()}]
    # Each holds 1 January 1983 alone, so it is read, and then found short.
    message = fetch("nepal", *ONE_POINT, "--attempts", 1, years="1983", status=1).stderr
    assert "the date 1983-01-02 is missing" in message


def test_a_damaged_file_is_fetched_again_and_an_edited_config_stays(fetch, server, tmp_path):
    server.answer = power_reply
    fetch("nepal", *ONE_POINT)
    (tmp_path / "power/2011-2011/27.75N_85.25E.csv").write_text("spoilt")
    (tmp_path / "run.toml").write_text("# mine")
    done = fetch("nepal", *ONE_POINT).stdout
    assert "1 files downloaded" in done and "run-2.toml" in done
    assert (tmp_path / "run.toml").read_text() == "# mine"


def test_requests_are_listed_and_checked_before_any_is_made(fetch, server):
    assert "/Datasets/cpc_global_temp/tmin.2011.nc" in fetch("india", "--source", "cpc", "--list").stdout
    assert "from 1981" in fetch("nepal", years="1970-1990", status=2).stderr
    assert "not 2011-2999" in fetch("nepal", years="2011-2999", status=2).stderr
    assert "only India" in fetch("nepal", "--source", "imd", status=2).stderr
    assert "is not a box" in fetch("nepal", "--bbox", "86,27,85,28", status=2).stderr
    assert "over the limit" in fetch("nepal", "--bbox", "0,0,100,50", status=2).stderr
    assert server.requests == []
