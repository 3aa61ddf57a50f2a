"""Where the sources are, and how a table is written."""

import io
import textwrap
import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

CONFIGS = Path(__file__).resolve().parents[2] / "configs"
LIST = "|"


@dataclass(frozen=True)
class Sources:
    wheels: Path
    data: Path

    def packed(self, package: str, name: str) -> bytes:
        """A data file of the package's wheel."""
        wheels = sorted(self.wheels.glob(f"{package}-*.whl"))
        if not wheels:
            raise SystemExit(f"no wheel of {package} in {self.wheels}")
        with zipfile.ZipFile(wheels[-1]) as wheel:
            return wheel.read(f"{package}/data/{name}")

    def farming(self, name: str) -> pd.DataFrame:
        return pd.read_csv(self.data / "farming" / f"{name}.csv")


def read_table(path: Path) -> pd.DataFrame:
    """One of our own tables, as text."""
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    return pd.read_csv(io.StringIO("\n".join(lines)), dtype=str, keep_default_na=False)


def write_table(name: str, notes: str, table: pd.DataFrame) -> None:
    """Writes configs/NAME, with each paragraph of `notes` as comment lines."""
    paragraphs = [" ".join(paragraph.split()) for paragraph in notes.split("\n\n")]
    comments = "".join(f"# {line}\n" for paragraph in paragraphs for line in textwrap.wrap(paragraph, 118))
    order = [column for column in ("state", "district") if column in table]
    rows = table.sort_values(order, kind="stable") if order else table
    text = rows.to_csv(index=False, lineterminator="\n", float_format="%.10g")
    (CONFIGS / name).write_text(comments + text, encoding="utf-8")
    counts = Counter(mark for cell in table.get("filled", []) for mark in items(cell))
    print(f"wrote {name}: {len(table)} rows", *(f"{mark} {count}" for mark, count in counts.most_common()), sep=", ")


def write_districts(name: str, notes: str, table: pd.DataFrame) -> None:
    """Writes a table that is indexed by "State/District"."""
    places = pd.DataFrame([key.split("/") for key in table.index], columns=["state", "district"])
    write_table(name, notes, pd.concat([places, table.reset_index(drop=True)], axis=1))


def marks(**applies: "pd.Series[bool]") -> "pd.Series[str]":
    """The `filled` column: in each row, the names of the arguments that are true there."""
    table = pd.DataFrame(applies)
    return pd.Series([LIST.join(table.columns[row]) for row in table.to_numpy(bool)], table.index)


def items(cell: str) -> list[str]:
    return cell.split(LIST) if cell else []


def significant(value: float, figures: int = 3) -> float:
    return float(f"{value:.{figures}g}")
