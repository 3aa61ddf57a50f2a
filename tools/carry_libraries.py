"""Makes a wheel and a tarball that carry their libraries, from a wheel that does not. `./dev package` runs this.

auditwheel would miss the libraries that Sunlift loads at their first use, and would leave GLib, X11 and expat to a
system that may not have them.
"""

import argparse
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# io/text/libraries.cpp looks for these two names.
FOLDER = "sunlift.libs"
# A name of its own keeps a carried library apart from the system's, which Python or MPI may load beside it.
PREFIX = "sunlift-"

# The C and C++ runtimes are the system's, and MPI must be the one that the site's mpirun belongs to.
LEFT_TO_THE_SYSTEM = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|pthread|resolv|util|stdc\+\+|gcc_s|mpi|mpich))\.so")

DATA = {
    "udunits": ("/usr/share/xml/udunits", "*.xml"),
    "proj": ("/usr/share/proj", "proj.*"),
    "gdal": ("/usr/share/gdal", "*"),
    "fonts": ("/usr/share/fonts/truetype/noto", "NotoSans-[RB]*[rd].ttf", "NotoSansDevanagari-*.ttf"),
}

FONT_SETTINGS = """<?xml version="1.0"?>
<fontconfig>
  <dir prefix="relative">.</dir>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <cachedir prefix="xdg">fontconfig</cachedir>
  <cachedir>/tmp/sunlift-fonts</cachedir>
</fontconfig>
"""

LAUNCHER = """#!python
import importlib.util
import os
import sys

program = os.path.join(importlib.util.find_spec("sunlift").submodule_search_locations[0], "sunlift")
os.execv(program, [program, *sys.argv[1:]])
"""


def run(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True).stdout


def needed_by(binaries: list[Path], lazy: list[Path]) -> dict[str, Path]:
    """Each library's file, by its soname."""
    lazy = [library for library in lazy if not LEFT_TO_THE_SYSTEM.match(library.name)]
    found = {run("patchelf", "--print-soname", library).strip(): library for library in lazy}
    listing = run("ldd", *binaries, *lazy)
    if missing := re.findall(r"(\S+) => not found", listing):
        raise SystemExit(f"{missing[0]} is not installed. Run ./dev build first.")
    found |= {name: Path(path) for name, path in re.findall(r"(\S+) => (/\S+)", listing)}
    return {name: path.resolve() for name, path in found.items() if not LEFT_TO_THE_SYSTEM.match(name)}


def point_at_carried(binary: Path, libraries: dict[str, Path], search_path: str) -> None:
    renames = [name for name in run("patchelf", "--print-needed", binary).split() if name in libraries]
    # Some releases of patchelf spoil a file when they make several kinds of change at once.
    if renames:
        run("patchelf", *(word for name in renames for word in ("--replace-needed", name, PREFIX + name)), binary)
    # The older kind of search path comes before LD_LIBRARY_PATH.
    run("patchelf", "--force-rpath", "--set-rpath", search_path, binary)


def copy_licences(files: list[Path], folder: Path) -> None:
    folder.mkdir()
    # Debian may know a file of /usr/lib as one of /lib.
    names = [name for file in files for name in (str(file), str(file).removeprefix("/usr"))]
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True).stdout
    packages = sorted({line.split(":")[0] for line in owners.splitlines() if not line.startswith("diversion")})
    for package in packages:
        shutil.copy(f"/usr/share/doc/{package}/copyright", folder / f"{package}.txt")
    shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    columns = "${Package}\t${source:Package}\t${source:Version}\n"
    heading = "These files are from the following packages of Debian. `apt-get source` gives each one's source.\n\n"
    (folder / "README.txt").write_text(heading + run("dpkg-query", "--show", f"--showformat={columns}", *packages))


def carry(binaries: list[Path], lazy: list[Path], folder: Path) -> None:
    libraries = needed_by(binaries, lazy)
    folder.mkdir()

    def copy_library(name: str) -> None:
        copy = Path(shutil.copyfile(libraries[name], folder / (PREFIX + name)))
        run("patchelf", "--set-soname", copy.name, copy)
        point_at_carried(copy, libraries, "$ORIGIN")

    with ThreadPoolExecutor() as pool:
        list(pool.map(copy_library, libraries))
    for binary in binaries:
        point_at_carried(binary, libraries, f"$ORIGIN/../{FOLDER}")

    files = list(libraries.values())
    for name, (source, *patterns) in DATA.items():
        data = [file for pattern in patterns for file in Path(source).glob(pattern) if file.is_file()]
        if not data:
            raise SystemExit(f"{source} is missing or empty. Run ./dev build first.")
        (folder / "share" / name).mkdir(parents=True)
        for file in data:
            shutil.copy(file, folder / "share" / name)
        files.append(data[0])
    (folder / "share/fonts/fonts.conf").write_text(FONT_SETTINGS)
    copy_licences(files, folder / "licences")


def write_tarball(tree: Path, platform_tag: str, output: Path) -> None:
    def as_anyones(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid = member.gid = 0
        member.uname = member.gname = ""
        return member

    parts = {"bin/sunlift": tree / "sunlift/sunlift", FOLDER: tree / FOLDER}
    parts |= {name: ROOT / name for name in ("README.md", "LICENSE", "docs", "configs")}
    with tarfile.open(output / f"{tree.name}-{platform_tag}.tar.gz", "w:gz", compresslevel=3) as archive:
        for name, path in parts.items():
            archive.add(path, f"{tree.name}/{name}", filter=as_anyones)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("lazy_libraries", type=Path, help="lazy_libraries.txt, in the wheel's build folder")
    parser.add_argument("output", type=Path, help="a folder")
    arguments = parser.parse_args()
    platform_tag = f"manylinux_{platform.libc_ver()[1].replace('.', '_')}_{platform.machine()}"
    with tempfile.TemporaryDirectory() as work:
        run(sys.executable, "-m", "wheel", "unpack", "--dest", work, arguments.wheel)
        (tree,) = Path(work).iterdir()
        (script,) = tree.glob("*.data/scripts/sunlift")
        program = Path(shutil.copy(script, tree / "sunlift"))
        script.write_text(LAUNCHER)
        lazy = [Path(line) for line in arguments.lazy_libraries.read_text().splitlines() if line]
        carry([program, *tree.glob("sunlift/*.so")], lazy, tree / FOLDER)
        (about,) = tree.glob("*.dist-info/WHEEL")
        about.write_text(about.read_text().replace(f"linux_{platform.machine()}", platform_tag))
        with ThreadPoolExecutor() as pool:
            tarball = pool.submit(write_tarball, tree, platform_tag.replace("manylinux_", "glibc_"), arguments.output)
            run(sys.executable, "-m", "wheel", "pack", "--dest-dir", arguments.output, tree)
            tarball.result()


if __name__ == "__main__":
    main()
