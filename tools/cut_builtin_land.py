"""Cuts configs/land/elevation.asc from ETOPO5. The other files there come from `python -m tools.districts`.

apt install ferret-datasets
python tools/cut_builtin_land.py
"""

import argparse
from pathlib import Path

import netCDF4
import numpy as np

OUT = Path(__file__).resolve().parent.parent / "configs/land"
NO_LAND = -1


def write_elevation(share: Path) -> None:
    """ETOPO5's points from 66°E to 99°E and 5°N to 38°N, with the sea as no data."""
    with netCDF4.Dataset(share / "ferret-vis/data/etopo5.cdf") as etopo:
        metres = np.asarray(etopo["ROSE"][95 * 12 : 128 * 12 + 1, 66 * 12 : 99 * 12 + 1])[::-1]
    rows, columns = metres.shape
    header = f"ncols {columns}\nnrows {rows}\nxllcenter 66\nyllcenter 5\ncellsize {1 / 12}\nnodata_value {NO_LAND}"
    np.savetxt(OUT / "elevation.asc", np.where(metres < 0, NO_LAND, metres), "%d", header=header, comments="")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--share", type=Path, default=Path("/usr/share"), help="where the Debian package is")
    write_elevation(parser.parse_args().share)


if __name__ == "__main__":
    main()
