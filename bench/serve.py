"""Loads `sunlift serve` on loopback with wrk: sizings a second, memory, and the time of a national what-if.

Usage: python bench/serve.py PROGRAM STORE.nc
"""

import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import Any

SECONDS = 4
PLOTS = [
    {"crop": "wheat", "area": "1 acre", "planting": "11-15", "method": "surface"},
    {"crop": "paddy", "area": "1 acre", "planting": "07-01", "method": "surface"},
    {"crop": "tomato", "area": "0.5 acre", "planting": "02-01", "method": "drip"},
]

# wrk's script: the requests are made once, and sent in turn.
SCRIPT = """
local requests, sent = {}, 0
function init(args)
  for body in io.lines(args[1]) do
    table.insert(requests, wrk.format("POST", nil, {["Content-Type"] = "application/json"}, body))
  end
end
function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end
"""


def post(url: str, body: dict[str, Any]) -> Any:
    request = urllib.request.Request(url, json.dumps(body).encode(), {"Content-Type": "application/json"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
        return json.load(reply)


def usage(pid: int) -> tuple[float, float]:
    """The process's seconds of CPU time, and its resident MB."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / 100, int(fields[21]) * 4096 / 2**20


def time_what_ifs(url: str, pid: int) -> list[dict[str, Any]]:
    """Returns a site for each cell that has weather."""
    times = []
    for depth in range(101):
        if depth == 1:
            cpu_before, _ = usage(pid)
        start = time.perf_counter()
        mapped = post(f"{url}api/map?layer=demand", {"plots": PLOTS, "source": {"depth_m": depth}, "subsidy": depth})
        times.append(1000 * (time.perf_counter() - start))
    print(
        f"national what-if: first {times[0]:.0f} ms, then median {statistics.median(times[1:]):.1f} ms, "
        f"worst {max(times[1:]):.1f} ms; {(usage(pid)[0] - cpu_before) * 10:.1f} ms of the server's CPU"
    )
    layer = mapped["layer"]
    return [
        {
            "lat": layer["south"] + (cell // layer["columns"] + 0.5) * layer["resolution_deg"],
            "lon": layer["west"] + (cell % layer["columns"] + 0.5) * layer["resolution_deg"],
            "plots": PLOTS,
            "source": {"depth_m": 5 + cell % 40},
        }
        for cell, value in enumerate(layer["values"])
        if value is not None
    ]


def load(url: str, pid: int, folder: Path) -> None:
    for round_number in range(1, 5):
        cpu_before, _ = usage(pid)
        command = ["wrk", "-t1", "-c16", f"-d{SECONDS}s", "--timeout", "20s", "-s", str(folder / "load.lua"), url]
        report = subprocess.run([*command, "--", folder / "sites"], capture_output=True, text=True, check=True).stdout
        assert "Non-2xx" not in report and "Socket errors" not in report, report
        count, rate = (float(re.findall(pattern, report)[0]) for pattern in (r"(\d+) requests in", r"/sec: +(\S+)"))
        cpu, resident_mb = usage(pid)
        each_us = (cpu - cpu_before) / count * 1e6
        print(f"  round {round_number}: {rate:,.0f} a second, {each_us:.0f} µs of CPU each, {resident_mb:.0f} MB")


def main(program: str, store: str) -> None:
    command = [program, "serve", store, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, tempfile.TemporaryDirectory() as name:
        try:
            assert server.stdout is not None
            url = re.findall(r"http://\S+", server.stdout.readline())[0]
            folder = Path(name)
            (folder / "load.lua").write_text(SCRIPT)
            (folder / "sites").write_text("\n".join(map(json.dumps, time_what_ifs(url, server.pid))))
            for path in ["api/size?reliability=false", "api/size"]:
                print(path)
                load(url + path, server.pid, folder)
        finally:
            server.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
