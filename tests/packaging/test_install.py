"""Each way of installing gives a Sunlift that simulates and sizes away from its sources.

The wheel and the git URL are built from a copy of the sources, which is deleted before they run. Their objects come
from ccache, so that they take seconds after an ordinary build.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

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
