"""The notebooks run to their end, on real weather and without it."""

import os
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[2] / "notebooks"
CASES = [(path.name, weather) for path in sorted(FOLDER.glob("*.ipynb")) for weather in ("real", "sample")]
for comparison_with_measurements in ("field_validation.ipynb", "district_validation.ipynb"):
    CASES.remove((comparison_with_measurements, "sample"))


@pytest.mark.parametrize(("name", "weather"), CASES)
def test_runs(api, request, tmp_path, name, weather):
    data = request.getfixturevalue("shared") if weather == "real" else tmp_path
    environment = {**os.environ, "SUNLIFT_DATA": str(data), "PYTHONPATH": str(Path(api.__path__[0]).parent)}
    notebook = nbformat.read(FOLDER / name, as_version=4)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": FOLDER}}).execute(env=environment)
    nbformat.write(notebook, tmp_path / name)
    first = next(cell for cell in notebook.cells if cell.cell_type == "code").outputs[0].text
    assert ("not for planning" in first) == (weather == "sample")
