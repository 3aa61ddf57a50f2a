"""Each way of installing gives a Sunlift that simulates and sizes away from its sources.

The wheel and the git URL are built from a copy of the sources, which is deleted before they run. Their objects come
from ccache, so that they take seconds after an ordinary build.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
import xarray as xr

RUN = 'country = "nepal"\nyears = [2011, 2012]\n[weather]\nsample = true\n[calendars]\ncrops = ["wheat"]\n'
SITE = (
    'lat = 27.2\nlon = 84.9\n[source]\ntype = "open_well"\ndepth_m = 10\n'
    '[[plots]]\ncrop = "wheat"\narea = "1 bigha"\nplanting = "11-15"\nmethod = "surface"\n'
)


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def root(request):
    return request.config.rootpath


@pytest.fixture(scope="module")
def build(sunlift):
    return sunlift.path.parent


@pytest.fixture
def desk(tmp_path):
    """A user's folder."""
    folder = tmp_path / "desk"
    folder.mkdir()
    (folder / "run.toml").write_text(RUN)
    (folder / "site.toml").write_text(SITE)
    return folder


def simulate_and_size(program, desk):
    run(program, "simulate", "run.toml", "-o", "store.nc", cwd=desk)
    return json.loads(run(program, "size", "site.toml", "--store", "store.nc", "--json", cwd=desk))


@pytest.fixture
def expected(sunlift, desk):
    result = simulate_and_size(sunlift.path, desk)
    (desk / "store.nc").unlink()
    assert result["status"] == "ok"
    return result


def assert_cannot_find(root, program):
    """A program that does not hold the checkout's path, as a library path or otherwise, cannot reach it."""
    assert bytes(root) + b"/" not in program.read_bytes()


def test_debian_package(build, root, desk, expected, tmp_path):
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("sunlift_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libgdal", "libnetcdf", "libudunits2", "libtbb", "fonts-noto-core"))
    run("dpkg-checkbuilddeps", "-I", "-d", depends.strip(), os.devnull)
    run("dpkg-deb", "--extract", package, tmp_path / "system")
    program = tmp_path / "system/usr/bin/sunlift"
    assert_cannot_find(root, program)
    assert simulate_and_size(program, desk) == expected


def test_cmake_package(build, root, desk, expected, tmp_path):
    run("cmake", "--install", build, "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "moved")
    for file in [prefix / "bin/sunlift", *prefix.rglob("*.cmake")]:
        assert_cannot_find(root, file)
    source = shutil.copytree(Path(__file__).parent / "consumer", tmp_path / "consumer")
    run("cmake", "-G", "Ninja", "-S", source, "-B", source / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", source / "build")
    assert expected["pump"]["model"] in run(source / "build/consumer", "run.toml", "site.toml", "own.nc", cwd=desk)
    assert simulate_and_size(prefix / "bin/sunlift", desk) == expected


@pytest.fixture
def sources(root, tmp_path):
    """The working tree as a git repository of its own."""
    copy = tmp_path / "sources"
    for name in run("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=root).splitlines():
        if (root / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(root / name, copy / name)
    run("git", "init", "--quiet", cwd=copy)
    run("git", "add", "--all", cwd=copy)
    run("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Copy", cwd=copy)
    return copy


@pytest.fixture
def build_environment(build, tmp_path):
    """The ordinary build's compiler and options, by which ccache knows its objects."""
    cache = dict(re.findall(r"^(\w+):\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.MULTILINE))
    return {
        **os.environ,
        "TMPDIR": str(tmp_path),
        "CCACHE_BASEDIR": str(tmp_path),
        "CXX": cache["CMAKE_CXX_COMPILER"],
        "CMAKE_ARGS": f"-DSUNLIFT_UNITY={cache['SUNLIFT_UNITY']}",
    }


@pytest.mark.parametrize("way", ["wheel", "git URL"])
def test_pip(way, sources, build_environment, desk, expected, tmp_path):
    # A new environment borrows NumPy, pandas and the build tools from this one, so that nothing is downloaded.
    venv = tmp_path / "venv"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    (next(venv.glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = venv / "bin/python"
    if way == "wheel":
        run(python, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, sources, env=build_environment)
    requirement = next(tmp_path.glob("sunlift-*.whl")) if way == "wheel" else f"git+{sources.as_uri()}"
    run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", requirement, env=build_environment)
    shutil.rmtree(sources)

    script = (
        "import json, sunlift; print(json.dumps(sunlift.size('site.toml', sunlift.simulate('run.toml', 'own.nc'))))"
    )
    assert json.loads(run(python, "-I", "-c", script, cwd=desk)) == expected
    assert simulate_and_size(venv / "bin/sunlift", desk) == expected
    assert list(venv.glob("lib/*/site-packages/sunlift/py.typed"))


@pytest.fixture(scope="module")
def packages(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    run(root / "dev", "package", folder)
    return folder


@pytest.fixture(scope="module")
def bare_debian(tmp_path_factory):
    """A root with Python and nothing else that Sunlift needs. Gives it, and a way to run a shell there as nobody."""
    if os.geteuid() != 0:
        (pytest.fail if "CI" in os.environ else pytest.skip)("only root can make a Debian root")
    system = tmp_path_factory.mktemp("bare") / "debian"
    run("mmdebstrap", "--quiet", "--variant=apt", "--include=python3-venv", "bookworm", system)
    assert not [name for name in ("cc", "gcc", "make", "ld") if (system / "usr/bin" / name).exists()]
    assert not [path for name in ("hdf5", "glib", "fontconfig") for path in system.glob(f"usr/lib/*/lib{name}*")]
    (system / "work").mkdir()
    (system / "work").chmod(0o777)
    as_nobody = [
        "unshare",
        "--net",
        "--pid",
        "--fork",
        f"--mount-proc={system}/proc",
        "chroot",
        "--userspec=65534:65534",
    ]

    def shell(script):
        command = [*as_nobody, system, "sh", "-ec", f"cd /work; {script}"]
        done = subprocess.run(
            command, capture_output=True, text=True, env={"PATH": "/usr/bin:/usr/sbin", "HOME": "/work"}
        )
        assert done.returncode == 0 and not re.search("(?i)error|cannot", done.stderr), done.stderr[-3000:]
        return done.stdout

    yield system / "work", shell
    shutil.rmtree(system)


def test_the_tarball_does_the_main_job_on_a_bare_system(packages, bare_debian, sunlift, desk, expected):
    work, shell = bare_debian
    shutil.copytree(desk, work, dirs_exist_ok=True)
    work.chmod(0o777)
    shutil.copy(next(packages.glob("sunlift-*.tar.gz")), work / "sunlift.tar.gz")
    shell("mkdir unpacked && tar -xf sunlift.tar.gz -C unpacked --strip-components=1 && ln -s unpacked/bin/sunlift")
    shell("./sunlift simulate run.toml -o store.nc")
    assert json.loads(shell("./sunlift size site.toml --store store.nc --json")) == expected

    # These need the carried units, projections and fonts.
    weather = xr.load_dataset(work / "store.nc")[["tmax", "tmin", "rain"]].drop_encoding()
    weather["rain"] = (weather.rain / 86400).assign_attrs(units="kg m-2 s-1")
    weather.to_netcdf(work / "weather.nc")
    run(
        "gdalwarp",
        "-q",
        "-s_srs",
        "EPSG:4326",
        "-t_srs",
        "EPSG:32645",
        f"NETCDF:{work}/store.nc:elevation",
        work / "z.tif",
    )
    real = "simulate run.toml --set=weather={tmax='weather.nc',tmin='weather.nc',rain='weather.nc'}"
    real += " --set=land.elevation=z.tif"
    shell(f"./sunlift {shlex.join(real.split())} -o real.nc")
    sunlift(*real.split(), "-o", "usual.nc", cwd=work)
    xr.testing.assert_identical(xr.load_dataset(work / "real.nc"), xr.load_dataset(work / "usual.nc"))
    shell("./sunlift map --store store.nc --by district --set title=नेपाल -o maps")
    assert "NotoSansDevanagari" in run("pdffonts", work / "maps/briefing.pdf")
    assert "EPSG" in run("ogrinfo", "-so", work / "maps/layers.gpkg", "cells")
    assert (work / "unpacked/sunlift.libs/licences/README.txt").read_text().count("\tgdal\t") >= 1


def test_the_wheel_does_the_main_job_on_a_bare_system(packages, bare_debian, desk, expected):
    work, shell = bare_debian
    if sys.version_info[:2] != (3, 11):
        pytest.skip("the wheel is for this Python, and Debian 12 has 3.11")
    shutil.copytree(desk, work, dirs_exist_ok=True)
    work.chmod(0o777)
    run(
        sys.executable,
        "-m",
        "pip",
        "download",
        "--quiet",
        "-d",
        work / "wheels",
        next(packages.glob("*manylinux*.whl")),
    )
    shell("python3 -m venv venv && venv/bin/pip install --quiet --no-compile --no-index --find-links wheels sunlift")
    script = (
        "import json, sunlift; store = sunlift.simulate('run.toml', 'own.nc'); sunlift.map(None, store).save('own'); "
        "print(json.dumps(sunlift.size('site.toml', store)))"
    )
    assert json.loads(shell(f"venv/bin/python -c {shlex.quote(script)}")) == expected
    assert (work / "own/subsidy.tif").exists() and (work / "own/briefing.pdf").exists()
    assert json.loads(shell("venv/bin/sunlift size site.toml --store own.nc --json")) == expected
