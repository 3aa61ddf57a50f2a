"""No input is written over, no output is half written, and no folder mixes two runs."""

import errno
import fcntl
import itertools
import os
import resource
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
import xarray as xr

BOM = b"\xef\xbb\xbf"
RECORD = ".sunlift-files"
SITE = 'country = "india"\nlitres_per_day = 70000\nsource.depth_m = 30\n'
RUN = 'country = "india"\nyears = [2009, 2011]\nland.bbox = [76, 22, 78, 24]\ncalendars.crops = ["wheat"]\n'
SAMPLE_RUN = RUN + "weather.sample = true\n"
WHAT_IF = '[what_if.deep]\n"source.depth_m" = 45\n'
BUDGET = '[allocate]\nbudget = "1 crore"\n'
FOLDER_COMMANDS = {"map": "", "compare": WHAT_IF, "allocate": BUDGET}


def contents(folder="."):
    """Everything in a folder, hidden or not."""
    return {str(path.relative_to(folder)): path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)
    return name


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch, box_store):
    monkeypatch.chdir(tmp_path)
    shutil.copy(box_store, "store.nc")
    write("site.toml", SITE)
    write("list.csv", "country,litres_per_day,depth_m\n" + "".join(f"india,{50000 + 37 * i},30\n" for i in range(400)))
    return tmp_path


@pytest.fixture
def refuses(sunlift):
    def check(*args, **options):
        before = contents()
        assert "this is an input" in sunlift.refuses(*args, **options)
        assert contents() == before

    return check


def scenario(command="map", formats="csv", *more, out="out"):
    write("scenario.toml", SITE + FOLDER_COMMANDS[command])
    return [command, "scenario.toml", "--store", "store.nc", "-o", out, "--formats", formats, *more]


def write_weather():
    """A NetCDF-4 file for each year, and a run that names them by a pattern."""
    Path("weather").mkdir()
    for year in 2009, 2010, 2011:
        axes = {"time": pd.date_range(f"{year}-01-01", f"{year}-12-31"), "lat": [22.5, 23.5], "lon": [76.5, 77.5]}
        values = {"tmax": (32, "degC"), "tmin": (18, "degC"), "rain": (2, "mm")}
        fields = {name: (list(axes), np.full((365, 2, 2), x, "f4"), {"units": u}) for name, (x, u) in values.items()}
        xr.Dataset(fields, axes).to_netcdf(f"weather/{year}.nc", format="NETCDF4")
    return write("run.toml", RUN + 'weather.table = "weather/{year}.nc"\n')


@pytest.fixture(scope="module")
def shim(sunlift, tmp_path_factory):
    """Gives the environment of a process that sees the faults of file_system_shim.c."""
    library = tmp_path_factory.mktemp("shim") / "shim.so"
    source = Path(__file__).with_name("file_system_shim.c")
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, source, "-ldl"], check=True)
    usual = {name: value for name, value in os.environ.items() if name != "HDF5_USE_FILE_LOCKING"}
    usual |= {"LD_PRELOAD": str(library), "ASAN_OPTIONS": "detect_leaks=0:verify_asan_link_order=0"}
    return lambda **faults: usual | {name: str(value) for name, value in faults.items()}


# Inputs


@pytest.mark.parametrize("name", ["list.csv", "site.toml", "store.nc", "pipes.csv", "pipes"])
def test_batch_spares_each_input(sunlift, refuses, name):
    pipes = write(
        "pipes" if name == "pipes" else "pipes.csv", sunlift("list", "pipes", "--csv", "--country", "india").stdout
    )
    command = ["batch", "list.csv", "--store", "store.nc", "--defaults", "site.toml", "--set", f"tables.pipes={pipes}"]
    before = contents()
    sunlift.refuses(*command, "-o", name)
    assert contents() == before
    sunlift(*command, "-o", "sized.csv")


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_other_names_of_an_input_are_known(refuses, desk, link):
    link("site.toml", "alias.csv")
    os.symlink(".", "here")
    os.mkdir("sub")
    for target in "alias.csv", "here/site.toml", "sub/../site.toml", desk / "site.toml":
        refuses("batch", "list.csv", "--defaults", "site.toml", "-o", target)
    refuses("batch", "list.csv", "--defaults", "alias.csv", "-o", "site.toml")


def test_a_path_through_a_folder_that_is_yet_to_be_made_is_known(sunlift):
    assert "an input" in sunlift.refuses("batch", "list.csv", "--defaults", "site.toml", "-o", "new/../site.toml")
    assert Path("site.toml").read_text() == SITE
    write("out/regions.csv", "name,pumps\nMadhya Pradesh,5\n")
    command = scenario("map", "csv", "--set", "programme.pumps=out/regions.csv", out="other/../out")
    assert "an input" in sunlift.refuses(*command)
    assert os.listdir("out") == ["regions.csv"]


@pytest.mark.parametrize("name", ["run.toml", "weather/2010.nc", "land.shp", "land.dbf", "land.shx", "land.prj"])
def test_simulate_spares_each_input(study, refuses, name):
    subprocess.run(["ogr2ogr", "land.shp", "regions.geojson"], check=True)
    run = write(
        write_weather(), Path("run.toml").read_text().replace("bbox = [76, 22, 78, 24]", 'boundary = "land.shp"')
    )
    refuses("simulate", run, "-o", name)


@pytest.mark.parametrize("ending", ["partial", "writing"])
def test_the_working_files_of_a_store_spare_inputs(refuses, ending):
    refuses("simulate", write(f"new.nc.{ending}", SAMPLE_RUN), "-o", "new.nc")


def test_reports_and_charts_spare_inputs(sunlift, refuses):
    refuses("size", write("site.html", SITE), "--report", "first.pdf", "--report", "site.html")
    sunlift("init", "appraisal", "-o", "farm.svg")
    refuses("appraise", "farm.svg", "--store", "store.nc", "--curves", "farm.svg")
    assert "both name" in sunlift.refuses("appraise", "farm.svg", "--chart", "a.png", "--curves", "./a.png")
    sunlift("init", "fieldtest_solar", "-o", "test.svg")
    refuses("fieldtest", "test.svg", "--chart", "test.svg")


@pytest.mark.parametrize("command", FOLDER_COMMANDS)
def test_a_folder_spares_inputs_before_any_work(refuses, command):
    write("out/regions.csv", "This would be refused for another reason, if it were read.")
    refuses(*scenario(command, "csv", "--set", "programme.pumps=out/regions.csv"))
    refuses(command, write("out/summary.json", SITE + FOLDER_COMMANDS[command]), "--store", "store.nc", "-o", "out")


def write_depths(sunlift):
    """A raster with the name of a result, and another that only points to it."""
    sunlift(*scenario("map", "tif", "--layers", "depth"))
    subprocess.run(["gdal_translate", "-q", "-of", "VRT", "out/depth.tif", "depth.vrt"], check=True)


@pytest.mark.parametrize("raster", ["out/depth.tif", "depth.vrt"])
def test_an_earlier_result_that_is_now_an_input_is_neither_replaced_nor_removed(sunlift, refuses, raster):
    write_depths(sunlift)
    refuses(*scenario("map", "tif", "--set", f"source.depth_m={raster}"))
    said = sunlift(*scenario("map", "csv", "--set", f"source.depth_m={raster}")).stderr
    assert "inputs of this one, so they stay: depth.tif" in said and Path("out/depth.tif").exists()


def test_a_file_that_only_a_sweep_reads_is_spared(sunlift, refuses):
    write_depths(sunlift)
    shutil.copy("out/depth.tif", "other.tif")
    os.mkdir("out/baseline")
    os.link("out/depth.tif", "out/baseline/cells.csv")
    refuses(*scenario("compare", "csv", "--sweep", "source.depth_m=other.tif,depth.vrt,other.tif"))


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_spares_the_inputs_of_a_call_and_of_no_earlier_one(api, sunlift):
    with pytest.raises(api.InputError, match="this is an input"):
        api.simulate(write("run.toml", SAMPLE_RUN), "run.toml")
    api.map("site.toml", "store.nc")
    api.simulate("run.toml", "store.nc").close()

    write_depths(sunlift)
    os.symlink("store.nc", "alias.png")
    for _ in "read", "cached":
        result = api.map("site.toml", "store.nc", set={"source.depth_m": "depth.vrt"})
        before = contents()
        with pytest.raises(api.InputError, match="depth.tif: this is an input"):
            result.save("out", ["tif"])
        with pytest.raises(api.InputError, match="this is an input"):
            result.draw("hp", "alias.png")
        assert contents() == before
    api.map("site.toml", "store.nc").save("out", ["tif"])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_may_read_the_earlier_store_while_it_makes_the_next(api):
    with ThreadPoolExecutor(1) as other:
        api.simulate(
            write("run.toml", SAMPLE_RUN), "store.nc", progress=lambda *_: other.submit(api.info, "store.nc").result()
        )
    assert xr.load_dataset("store.nc").sizes["lon"] == 4


# Failed writes


def fail_each_write(sunlift, command):
    """Runs it once, and then with less room than its largest file needs."""
    inputs = contents()
    sunlift(*command)
    before = contents()
    size = max(len(data) for name, data in before.items() if name not in inputs and data and RECORD not in name)
    for limit in 0, size // 10, size // 2, size - 600, size - 60:
        if limit < 0:
            continue
        said = sunlift(*command, status=1, preexec_fn=lambda n=limit: resource.setrlimit(resource.RLIMIT_FSIZE, (n, n)))
        assert "File too large" in said.stderr and "unchanged" in said.stderr and ".sunlift-" not in said.stderr
        assert contents() == before


@pytest.mark.parametrize(
    "command",
    [f"batch list.csv -o sized.{kind}" for kind in ("csv", "xlsx", "ods")]
    + [f"size site.toml --report design.{kind}" for kind in ("pdf", "html")]
    + [f"fieldtest test.toml --chart chart.{kind}" for kind in ("png", "svg", "pdf")]
    + [
        "appraise site.toml --store store.nc --set lat=23 --set lon=77 --chart chart.png",
        "init run --force -o run.toml",
    ],
)
def test_a_full_disk_leaves_the_earlier_file(sunlift, command):
    sunlift("init", "fieldtest_solar", "-o", "test.toml")
    fail_each_write(sunlift, command.split())


@pytest.mark.parametrize("formats", ["csv", "json", "tif", "nc", "gpkg", "png", "svg", "pdf"])
def test_a_full_disk_leaves_the_earlier_folder(sunlift, formats):
    fail_each_write(sunlift, scenario("map", formats, "--layers", "hp"))


@pytest.mark.parametrize("command", FOLDER_COMMANDS)
def test_no_small_file_is_replaced_when_a_large_one_fails(sunlift, command):
    sunlift(*scenario(command, "csv,json,tif,gpkg"))
    before = contents()
    other = scenario(command, "csv,json,gpkg", "--set", "source.depth_m=60")
    sunlift(*other, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000)))
    assert contents() == before


def test_a_full_disk_leaves_the_earlier_store_and_only_a_journal_to_resume_from(sunlift):
    command = ["simulate", write("run.toml", SAMPLE_RUN), "-o", "store.nc"]
    sunlift(*command)
    before = contents()
    size = len(before["store.nc"])
    for limit in 0, 20, 1000, size // 4, size // 2, size - 6000, size - 600:
        said = sunlift(*command, status=1, preexec_fn=lambda n=limit: resource.setrlimit(resource.RLIMIT_FSIZE, (n, n)))
        assert "unchanged" in said.stderr and "--resume" in said.stderr
        assert {name: data for name, data in contents().items() if name != "store.nc.partial"} == before
    sunlift(*command, "--resume")
    assert contents().keys() == before.keys()


@pytest.mark.parametrize(
    "command",
    [
        "--help",
        "--version",
        "init run",
        "list keys",
        "info store.nc --json",
        "size site.toml --store store.nc",
        "batch list.csv",
        "map site.toml --store store.nc",
    ],
)
def test_lost_standard_output_is_a_failure(sunlift, command):
    with open("/dev/full", "w") as full:
        done = subprocess.run([sunlift.path, *command.split()], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "standard output cannot be written" in done.stderr


def test_a_failed_rename_puts_every_file_back(sunlift, shim):
    sunlift(*scenario("compare", "csv"))
    write("out/regions.csv", "edited")
    other = scenario("compare", "csv,json", "--what-if", "shallow: source.depth_m=9")
    before = contents()
    for number in itertools.count():
        done = subprocess.run([sunlift.path, *other], env=shim(SHIM_RENAME=number), capture_output=True, text=True)
        if done.returncode == 0:
            break
        assert done.returncode == 1 and "unchanged" in done.stderr
        assert contents() == before
    assert number > 10


def test_a_kill_never_mixes_two_runs_and_the_next_run_tidies_up(sunlift, shim):
    first, second = scenario("map", "csv,json"), scenario("map", "csv,json", "--set", "source.depth_m=60")
    sunlift(*second)
    new = contents("out")
    for number in range(8):
        sunlift(*first)
        old = contents("out")
        assert old.keys() == new.keys()
        sunlift(*second, env=shim(SHIM_RENAME=number, SHIM_KILL=1), status=-signal.SIGKILL)
        left = {name: data for name, data in contents("out").items() if not name.startswith(".")}
        assert left.items() <= old.items() or left.items() <= new.items()


# Two runs in one folder


@pytest.mark.parametrize(("first", "second"), list(itertools.product(FOLDER_COMMANDS, repeat=2)))
def test_a_second_run_leaves_only_its_own_files_and_the_users(sunlift, first, second):
    sunlift(*scenario(first, "csv,json,tif"))
    for folder in "out", "clean":
        write(f"{folder}/minutes.csv", "The user's own.")
    assert "were removed" in sunlift(*scenario(second, "csv", "--set", "source.depth_m=20")).stderr
    assert "clean:" not in sunlift(*scenario(second, "csv", "--set", "source.depth_m=20", out="clean")).stderr
    assert contents("out") == contents("clean")


def test_edited_results_and_the_users_files_are_kept_and_told_of(sunlift):
    sunlift(*scenario("map", "csv,json"))
    edited = Path("out/summary.json").read_text().replace("1", "2")
    write("out/summary.json", edited)
    write("out/layers.nc", "the user's own")
    for copy in "kept", "kept-2":
        write("out/regions.csv", copy)
        said = sunlift(*scenario("map", "csv,nc")).stderr
        assert "edited, so they stay: summary.json" in said and f"regions.{copy}.csv" in said
    found = contents("out")
    assert (found["regions.kept.csv"], found["regions.kept-2.csv"]) == (b"kept", b"kept-2")
    assert (found["summary.json"], found["layers.kept.nc"]) == (edited.encode(), b"the user's own")
    assert found["regions.csv"].startswith(b"region,")


@pytest.mark.parametrize(("first", "name"), [("map", "cost.tif"), ("compare", "deep/change_cost.tif")])
def test_results_with_no_record_are_told_of_at_every_run_and_never_removed(sunlift, first, name):
    sunlift(*scenario(first, "tif", "--layers", "cost"))
    os.remove(f"out/{RECORD}")
    write("out/minutes.csv", "The user's own.")
    before = contents("out")
    for _ in range(2):
        assert f"kept no record: {name}." in sunlift(*scenario()).stderr
        assert before.items() <= contents("out").items()
    os.remove(f"out/{name}")
    assert "out:" not in sunlift(*scenario()).stderr


def test_a_folder_of_the_users_own_files_draws_no_warning(sunlift):
    write("out/photo.png", "")
    write("out/subsidy.csv", "")
    assert "out:" not in sunlift(*scenario()).stderr


def test_a_record_cannot_remove_a_file_outside_its_folder(sunlift, desk):
    sunlift(*scenario("map", "json"))
    shutil.copy("out/summary.json", "mine.json")
    record = Path("out", RECORD).read_text()
    for name in "../mine.json", desk / "mine.json":
        write(f"out/{RECORD}", record.replace("summary.json", str(name)))
        sunlift(*scenario())
        assert Path("mine.json").exists()


def test_two_runs_cannot_fill_one_folder_at_once(sunlift):
    os.mkdir("out")
    descriptor = os.open("out", os.O_RDONLY)
    fcntl.flock(descriptor, fcntl.LOCK_EX)
    assert "another run" in sunlift.refuses(*scenario())
    os.close(descriptor)
    assert os.listdir("out") == []


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_adds_formats_of_one_result_and_removes_those_of_another(api):
    result = api.map("site.toml", "store.nc")
    result.save("out", ["json"])
    result.save("out", ["nc"])
    assert sorted(os.listdir("out")) == [RECORD, "layers.nc", "summary.json"]
    other = api.map("site.toml", "store.nc", set={"source.depth_m": 60})
    with pytest.warns(UserWarning, match="were removed: layers.nc") as caught:
        other.save("out", ["json"])
    assert caught[0].filename == __file__
    assert sorted(os.listdir("out")) == [RECORD, "summary.json"]


# File systems without locks


@pytest.mark.parametrize("number", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_no_command_needs_locks(sunlift, shim, number):
    sunlift("simulate", write_weather(), "-o", "store.nc", env=shim(SHIM_FLOCK=number))
    sunlift("info", "store.nc", env=shim(SHIM_FLOCK=number))
    sunlift(*scenario("map", "csv,nc,gpkg"), env=shim(SHIM_FLOCK=number))
    assert len(pd.read_csv("out/cells.csv")) == 16


def test_locks_that_the_environment_demands_are_named(sunlift, shim):
    demanding = shim(SHIM_FLOCK=errno.ENOLCK, HDF5_USE_FILE_LOCKING="TRUE")
    for command in ["info", "store.nc"], ["simulate", write("run.toml", SAMPLE_RUN), "-o", "new.nc"]:
        assert "HDF5_USE_FILE_LOCKING=FALSE" in sunlift(*command, env=demanding, status=1).stderr


def test_python_names_the_remedy_when_xarray_wants_a_lock(api, monkeypatch):
    monkeypatch.setattr(xr, "open_dataset", Mock(side_effect=OSError("NetCDF: HDF error")))
    with pytest.raises(OSError, match="HDF error"):
        api.open("store.nc")
    monkeypatch.setattr(fcntl, "flock", Mock(side_effect=OSError(errno.ENOLCK, "No locks available")))
    with pytest.raises(OSError, match="HDF5_USE_FILE_LOCKING=FALSE"):
        api.open("store.nc")


@pytest.mark.parametrize("second", ["--set=weather.seed=5", "--resume"])
def test_without_locks_a_second_run_does_not_spoil_the_store(sunlift, shim, second):
    command = ["simulate", write("run.toml", SAMPLE_RUN), "-o", "store.nc"]
    environment = shim(SHIM_FLOCK=errno.ENOLCK, SHIM_STOP=1)
    with subprocess.Popen([sunlift.path, *command], env=environment, stderr=subprocess.PIPE, text=True) as first:
        try:
            assert os.WIFSTOPPED(os.waitpid(first.pid, os.WUNTRACED)[1])
            sunlift(*command, second, env=shim(SHIM_FLOCK=errno.ENOLCK))
            whole = contents()
        finally:
            first.send_signal(signal.SIGCONT)
        assert "another run" in first.communicate()[1]
    assert contents() == whole


# Byte-order marks


@pytest.mark.parametrize("name", ["West", "पश्चिम"])
def test_a_csv_file_has_a_mark_only_beyond_ascii_and_reads_back(sunlift, study, name):
    study.regions([({"name": name}, (76, 22, 79, 24))])
    for command in FOLDER_COMMANDS:
        sunlift(*scenario(command, "csv,json", "--set", "regions=regions.geojson", out=command))
    write("list.csv", f"id,country,litres_per_day,depth_m\n{name},india,50000,30\n")
    sunlift("batch", "list.csv", "-o", "sized.csv")
    sunlift("init", "sites", "-o", "example.csv")
    for path, data in contents().items():
        if path.endswith((".csv", ".json")) and path != "list.csv":
            assert data.startswith(BOM) == (path.endswith(".csv") and not data.removeprefix(BOM).isascii()), path
    assert Path("map/regions.csv").read_bytes().startswith(BOM) == (name != "West")
    assert sunlift("batch", "list.csv").stdout.startswith("id,")
    assert pd.read_csv("sized.csv").id.tolist() == [name]
    pumps = '--set=programme.pumps={ table = "map/regions.csv", name = "region", column = "pumps" }'
    again = sunlift.json(*scenario("map", "csv", "--set", "regions=regions.geojson", pumps))
    assert again["nation"]["pumps"] == pytest.approx(pd.read_csv("map/regions.csv").pumps.sum())
