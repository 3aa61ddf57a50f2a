"""The notebooks run to their end: on real weather where there is any, and one of them also without it."""

import os
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[2] / "notebooks"


@pytest.mark.parametrize(
    ("name", "with_data"),
    [*((path.name, True) for path in sorted(FOLDER.glob("*.ipynb"))), ("nepal_subsidy.ipynb", False)],
)
def test_runs(api, tmp_path, name, with_data):
    data = Path(os.environ.get("SUNLIFT_DATA", tmp_path) if with_data else tmp_path).resolve()
    environment = {**os.environ, "SUNLIFT_DATA": str(data), "PYTHONPATH": str(Path(api.__path__[0]).parent)}
    notebook = nbformat.read(FOLDER / name, as_version=4)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": FOLDER}}).execute(env=environment)
    nbformat.write(notebook, tmp_path / name)
    first = next(cell for cell in notebook.cells if cell.cell_type == "code").outputs[0].text
    assert ("not for planning" in first) == (not (data / "data").is_dir())
