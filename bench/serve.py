"""`sunlift serve` on loopback: sizings a second under wrk, memory, and the time of a national what-if."""

import json
import re
import statistics
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import Any

from bench.measure import PROGRAM, Results

SECONDS = 3
ROUNDS = 4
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


def time_what_ifs(url: str, pid: int) -> tuple[Results, list[dict[str, Any]]]:
    """The times, and a site for each cell that has weather."""
    times = []
    for depth in range(101):
        if depth == 1:
            cpu_before, _ = usage(pid)
        start = time.perf_counter()
        mapped = post(f"{url}api/map?layer=demand", {"plots": PLOTS, "source": {"depth_m": depth}, "subsidy": depth})
        times.append(1000 * (time.perf_counter() - start))
    results = {
        "first_ms": times[0],
        "median_ms": statistics.median(times[1:]),
        "worst_ms": max(times[1:]),
        "server_cpu_ms": (usage(pid)[0] - cpu_before) * 1000 / len(times[1:]),
    }
    layer = mapped["layer"]
    return results, [
        {
            "lat": layer["south"] + (cell // layer["columns"] + 0.5) * layer["resolution_deg"],
            "lon": layer["west"] + (cell % layer["columns"] + 0.5) * layer["resolution_deg"],
            "plots": PLOTS,
            "source": {"depth_m": 5 + cell % 40},
        }
        for cell, value in enumerate(layer["values"])
        if value is not None
    ]


def load(url: str, pid: int, folder: Path) -> Results:
    """The first round warms the caches. Memory is flat if it is the same after the last."""
    command = ["wrk", "-t1", "-c16", f"-d{SECONDS}s", "--timeout", "20s", "-s", str(folder / "load.lua"), url]
    counts, rates, usages = [], [], []
    for _ in range(ROUNDS):
        report = subprocess.run([*command, "--", folder / "sites"], capture_output=True, text=True, check=True).stdout
        if "Non-2xx" in report or "Socket errors" in report:
            raise SystemExit(f"The server gave errors:\n{report}")
        counts.append(int(re.findall(r"(\d+) requests in", report)[0]))
        rates.append(float(re.findall(r"Requests/sec: +(\S+)", report)[0]))
        usages.append(usage(pid))
    return {
        "per_second": statistics.median(rates[1:]),
        "server_cpu_us": (usages[-1][0] - usages[0][0]) / sum(counts[1:]) * 1e6,
        "warm_mb": usages[0][1],
        "final_mb": usages[-1][1],
    }


def measure(store: Path) -> Results:
    command = [str(PROGRAM), "serve", str(store), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, tempfile.TemporaryDirectory() as name:
        try:
            assert server.stdout is not None
            url = re.findall(r"http://\S+", server.stdout.readline())[0]
            what_if, sites = time_what_ifs(url, server.pid)
            folder = Path(name)
            (folder / "load.lua").write_text(SCRIPT)
            (folder / "sites").write_text("\n".join(map(json.dumps, sites)))
            return {
                "national_what_if": what_if,
                "size": load(f"{url}api/size", server.pid, folder),
                "size_with_reliability": load(f"{url}api/size?reliability=true", server.pid, folder),
            }
        finally:
            server.terminate()
