"""The examples in the manual's pages on sizing run as they are printed."""

import re
import shlex
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("page", ["sizing.md", "prices.md", "batch.md", "presets.md", "districts.md", "export.md"])
def test_examples_run(sunlift, india_sample_store, tmp_path, page):
    (tmp_path / "india.nc").symlink_to(india_sample_store)
    blocks = re.findall(r"```(sh|toml)\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)
    assert blocks
    for language, text in blocks:
        if language == "toml":
            (tmp_path / "site.toml").write_text(text)
            assert sunlift.json("size", tmp_path / "site.toml")["status"] == "ok"
            continue
        for line in text.splitlines():
            command, _, target = line.partition(" > ")
            output = sunlift(*shlex.split(command)[1:], cwd=tmp_path).stdout
            if target:
                (tmp_path / target).write_text(output)


def test_the_ensemble_runs_as_it_is_printed(sunlift, tmp_path):
    blocks = re.findall(r"```(sh|toml)\n(.*?)```", (DOCS / "ensembles.md").read_text(), re.DOTALL)
    (tmp_path / "ensemble.toml").write_text(blocks[0][1])
    for line in "".join(text for _, text in blocks[1:]).splitlines():
        sunlift(*shlex.split(line)[1:], cwd=tmp_path)
    assert (tmp_path / "maps/hp_high.png").exists() and (tmp_path / "what_ifs/members.csv").exists()


def test_a_list_is_accounted_for_as_the_manual_shows(sunlift, india_sample_store, tmp_path):
    blocks = dict(re.findall(r"```(csv|text)\n(.*?)```", (DOCS / "batch.md").read_text(), re.DOTALL))
    (tmp_path / "list.csv").write_text(blocks["csv"])
    assert sunlift("batch", "list.csv", "--store", india_sample_store, cwd=tmp_path).stderr.startswith(blocks["text"])


def test_the_appraisal_is_printed_as_the_manual_shows(sunlift):
    shown = re.search(r"```text\n(.*?)```", (DOCS / "economics.md").read_text(), re.DOTALL)[1]
    assert sunlift("appraise", DOCS.parent / "configs/examples/nepal_appraisal.toml").stdout == shown
