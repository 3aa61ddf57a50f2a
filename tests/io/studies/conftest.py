"""A small made-up country of two regions, on sample weather."""

import json

import pandas as pd
import pytest

FARM = """
days_per_month = 25
[[plots]]
crop = "wheat"
area = "0.8 ha"
planting = "11-15"
method = "surface"
[pipe]
length_m = 50
diameter_mm = 75
[source]
type = "tube_well"
depth_m = 20
"""


def outlines(path, boxes):
    """Writes GeoJSON from pairs of properties and (west, south, east, north)."""
    features = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": "Polygon", "coordinates": [[[w, s], [e, s], [e, n], [w, n], [w, s]]]},
        }
        for properties, (w, s, e, n) in boxes
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


@pytest.fixture(scope="session")
def box_store(simulate):
    """Six cells by four, in central India."""
    return simulate(
        'country = "india"\nyears = [2009, 2011]\n[weather]\nsample = true\n[land]\nbbox = [76, 22, 79, 24]\n'
        '[calendars]\ncrops = ["wheat"]\n'
    )


class Study:
    """A scenario in a folder of its own. The border between West and East cuts a column of cells at a fifth."""

    def __init__(self, sunlift, store, folder):
        self.sunlift, self.store, self.folder = sunlift, store, folder
        self.out = folder / "out"
        self.regions([({"name": "West"}, (76, 22, 77.1, 24)), ({"name": "East"}, (77.1, 22, 79, 24))])

    def regions(self, boxes, name="regions.geojson"):
        outlines(self.folder / name, boxes)

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def arguments(self, command, text, sets, formats):
        self.write("scenario.toml", 'regions = "regions.geojson"\n' + FARM + text)
        # A path in --set starts from the current folder.
        flags = [part for key, value in sets.items() for part in ("--set", f"{key.replace('__', '.')}={value}")]
        return [command, "scenario.toml", "--store", self.store, "-o", self.out, "--formats", formats, *flags]

    def run(self, command, text="", *flags, formats="csv", **sets):
        """The JSON of a command. `source__depth_m=5` sets source.depth_m."""
        return self.sunlift.json(*self.arguments(command, text, sets, formats), *flags, cwd=self.folder)

    def refuses(self, command, text="", *flags, formats="csv", **sets):
        return self.sunlift.refuses(*self.arguments(command, text, sets, formats), *flags, cwd=self.folder)

    def table(self, name="cells.csv"):
        return pd.read_csv(self.out / name)

    def by_region(self):
        return self.table("regions.csv").set_index("region")


@pytest.fixture
def study(sunlift, box_store, tmp_path):
    return Study(sunlift, box_store, tmp_path)


@pytest.fixture(scope="session")
def farm():
    return FARM
