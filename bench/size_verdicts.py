"""Judge the manuals' pump size in every cell of a store of India, and print the table of docs/reliability.md."""

import argparse
import io
import subprocess
import tempfile
from pathlib import Path

import pandas as pd
import xarray as xr

FARMS = {
    "Wheat with paddy": [("wheat", "11-15"), ("paddy", "07-01")],
    "Summer tomato": [("tomato", "02-01")],
}
CASES = {
    "1 acre": ["plots.*.area=1 acre"],
    "2 acres": ["plots.*.area=2 acre"],
    "1 acre, single-axis tracker": ["plots.*.area=1 acre", "solar.tracking=single_axis"],
    "1 acre, 20 m deep, low head credited": ["plots.*.area=1 acre", "source.depth_m=20", "solar.credit_low_head=true"],
    "1 acre, pumping every day": ["plots.*.area=1 acre", "days_per_month=30"],
}
VERDICTS = ["too_small", "right", "too_large", "not_offered", "none_is_reliable"]
LAKH = 100_000


def write_cells(store: Path, target: Path) -> None:
    with xr.open_dataset(store) as data:
        cells = data["et0"].isel(time=0).to_series().dropna()
    cells.index.to_frame(index=False).to_csv(target, index_label="id")


def judge(program: str, store: Path, cells: Path, plots: list[tuple[str, str]], changes: list[str]) -> pd.DataFrame:
    listed = ", ".join(f'{{crop = "{crop}", planting = "{date}", method = "surface"}}' for crop, date in plots)
    keys = ["appraise=true", "source.depth_m=28", f"plots=[{listed}]", *changes]
    command = [program, "batch", str(cells), "--store", str(store), *(f"--set={key}" for key in keys)]
    return pd.read_csv(io.StringIO(subprocess.run(command, check=True, capture_output=True, text=True).stdout))


def summarise(rows: pd.DataFrame) -> list[str]:
    """Subsidy is for one pump in each cell, over the cells where both rules find a pump."""
    shares = [f"{(rows['size_verdict'] == verdict).mean():.1%}" for verdict in VERDICTS]
    both = rows.dropna(subset=["manual_subsidy", "reliable_subsidy"])
    small, large = (both[both["size_verdict"] == verdict] for verdict in ("too_small", "too_large"))
    amounts = [
        both["manual_subsidy"].sum(),
        small["manual_subsidy"].sum(),
        (small["reliable_subsidy"] - small["manual_subsidy"]).sum(),
        (large["manual_subsidy"] - large["reliable_subsidy"]).sum(),
    ]
    return [*shares, f"{len(both):,}", *(f"{amount / LAKH:,.0f}" for amount in amounts)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("store", type=Path)
    parser.add_argument("--program", default="build/release/sunlift")
    arguments = parser.parse_args()
    header = ["Farm", "Too small", "Right", "Too large", "Not offered", "None reliable", "Cells with both"]
    header += ["Subsidy", "On too small", "To enlarge them", "Saved on too large"]
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    with tempfile.TemporaryDirectory() as folder:
        cells = Path(folder) / "cells.csv"
        write_cells(arguments.store, cells)
        for farm, plots in FARMS.items():
            for case, changes in CASES.items():
                rows = judge(arguments.program, arguments.store, cells, plots, changes)
                print(f"| {farm}, {case} | {' | '.join(summarise(rows))} |")
    print(f"\n{len(rows):,} cells. Subsidies are in lakh INR.")


if __name__ == "__main__":
    main()
