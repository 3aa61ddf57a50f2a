"""The usual farms beside the real counts of pumps, and real tables' names beside the built-in districts."""

import json
import warnings
from pathlib import Path

import pandas as pd
import shapely
import stores
import xarray as xr

import sunlift

FEW_PUMPS = 10_000
KW_PER_HP = 0.746
OUTLINES = Path(__file__).parents[2] / "configs/land/india_districts.geojson"


def real_path(name: str) -> Path:
    path = stores.real_file(name)
    if path is None:
        raise FileNotFoundError(name)
    return path


def by_state(name: str) -> pd.DataFrame:
    table = pd.read_csv(real_path(f"planning/{name}.csv"), index_col=0)
    return table.rename(lambda state: state.replace("&", "and")).drop(["India", "Others"], errors="ignore")


def states(regions: pd.DataFrame) -> pd.DataFrame:
    """Our share of the pumps and their mean size, beside the real ones."""
    electric = by_state("irrigation_pumpsets_energised_statewise_as31Mar2023")
    others = by_state("kusum_statewise_diesel_vs_standalonesolar_pumps_as31Oct2022")
    ours = regions.set_index("region")
    table = pd.DataFrame(
        {
            "ours": ours["pumps"],
            "electric": electric["pumpsets_total_31Mar2023"],
            "diesel": others.iloc[:, 0],
            "solar": others.iloc[:, 1],
            "our_kw": ours["mean_hp"] * KW_PER_HP,
            "real_kw": electric["avg_capacity_per_pumpset_kW"],
        }
    )
    return table.assign(electric_and_diesel=table["electric"].add(table["diesel"], fill_value=0))


def rank_correlations(table: pd.DataFrame) -> pd.DataFrame:
    """Spearman's, over all states with a figure, and over those whose mean rests on many pumps."""
    pairs = [("ours", "electric_and_diesel"), ("ours", "electric"), ("ours", "solar"), ("our_kw", "real_kw")]
    rows = {}
    for label, chosen in {"all": table[table["electric"] > 0], "large": table[table["electric"] >= FEW_PUMPS]}.items():
        for ours, real in pairs:
            both = chosen[[ours, real]].dropna()
            rows[real, label] = {"states": len(both), "correlation": both[ours].corr(both[real], method="spearman")}
    return pd.DataFrame(rows).T


def matched_share(store: xr.Dataset, name: str, column: str) -> dict[str, object]:
    """The share of a table's column that a map by district can place, and the rows that it cannot."""
    path = real_path(name)
    with warnings.catch_warnings(action="ignore"):
        found = sunlift.map({"by": "district", "programme": {"pumps": {"table": path, "column": column}}}, store)
    placed = found.regions.loc[found.regions["region"] != "In no region", "pumps"].sum()
    return {"matched, %": 100 * placed / pd.read_csv(path)[column].sum(), "not matched": found.summary["unmatched"]}


def found_districts(names: pd.DataFrame, country: str = "india") -> pd.DataFrame:
    """What `batch` makes of a table's columns district and state."""
    with warnings.catch_warnings(action="ignore"):
        return sunlift.batch(names, defaults={"country": country, "litres_per_day": 1000, "head_m": 10})


def names_of_outlines(name: str) -> pd.DataFrame:
    """Another maker's districts. A match is wrong if the two outlines share under a third of the smaller."""
    features = json.loads(real_path(name).read_text())["features"]
    theirs = pd.DataFrame([feature["properties"] for feature in features]).rename(columns={"st_nm": "state"})
    found = found_districts(theirs[["district", "state"]])
    own = json.loads(OUTLINES.read_text())["features"]
    ours = {(each["properties"]["state"], each["properties"]["name"]): each["geometry"] for each in own}

    def is_wrong(row: int) -> bool:
        key = found["state"][row], found["district"][row]
        if key not in ours:
            return False
        one, other = (shapely.geometry.shape(each).buffer(0) for each in (ours[key], features[row]["geometry"]))
        return bool(one.intersection(other).area < min(one.area, other.area) / 3)

    return found.assign(wrong=[is_wrong(row) for row in range(len(found))])
