"""The rules of the layout that the linker does not enforce."""

import csv
import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["kernels", "engine", "io", "app"]
SOURCES = {str(path.relative_to(ROOT)): path.read_text() for layer in LAYERS for path in (ROOT / layer).rglob("*.?pp")}


def includes(text):
    return re.findall(r'^#include "((?:kernels|engine|io|app|released)/[^"]+)"', text, re.MULTILINE)


def folder_graph(sources, depth):
    """What each folder includes, with deeper folders counted as part of their parent at `depth`."""
    graph = defaultdict(set)
    for name, text in sources.items():
        for other in includes(text):
            own, used = (tuple(path.split("/")[:-1][:depth]) for path in (name, other))
            if own[: len(used)] != used and used[: len(own)] != own:
                graph[own].add(used)
    return graph


@pytest.mark.parametrize("depth", [2, 3])
def test_folders_form_no_cycle(depth):
    graphlib.TopologicalSorter(folder_graph(SOURCES, depth)).prepare()
    with_a_cycle = SOURCES | {"io/text/wrong.hpp": '#include "io/config/keys.hpp"'}
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(folder_graph(with_a_cycle, depth)).prepare()


def test_includes_point_down_the_layers_and_never_at_the_adapters():
    for name, text in SOURCES.items():
        allowed = LAYERS[: LAYERS.index(name.split("/")[0]) + 1]
        assert [other for other in includes(text) if other.split("/")[0] not in allowed] == [], name


def test_the_engine_knows_no_file_format():
    for name, text in SOURCES.items():
        assert not (name.startswith("engine/") and re.search(r"#include <(nlohmann|toml|fstream|filesystem)", text)), (
            name
        )


def test_only_assess_site_joins_the_parts_of_an_answer():
    for function in "size_site", "assess_reliability", "adopt_reliable_size", "appraise_pump", "run_studies":
        callers = {name for name, text in SOURCES.items() if re.search(rf"^ .*\b{function}\(", text, re.MULTILINE)}
        assert callers == {"engine/assess/assess_site.cpp"}, function


def test_no_country_is_named_in_the_code():
    rows = csv.DictReader(line for line in (ROOT / "configs/countries.csv").read_text().splitlines() if line[0] != "#")
    names = re.compile("|".join(rf"{row['id']}(?![a-z]| Meteorological)" for row in rows), re.IGNORECASE)
    scripts = {str(path): path.read_text() for pattern in ("*.js", "*.py") for path in (ROOT / "app").rglob(pattern)}
    for name, text in (SOURCES | scripts).items():
        assert not names.search(re.sub(r"(^|\s)//.*", "", text)), name  # a comment may cite a source
