"""India's farm statistics, matched to the present districts."""

from dataclasses import dataclass

import pandas as pd

from .files import Sources
from .history import History, share_out
from .names import Names, find_state, state_of

# ICRISAT adds these to districts that they were never part of, as its total areas show.
MISFILED = {
    "Bihar/Madhepura": "Bihar/Champaran",
    "Madhya Pradesh/Ashoknagar": "Madhya Pradesh/Shahdol",
    "Madhya Pradesh/Burhanpur": "Madhya Pradesh/Shahdol",
}
# Its Kanchipuram is the whole of the district of 1966.
OLD_NAMES = {"Kanchipuram": "Chingleput"}
# DES's first figures for a district can be some years younger than it.
NEW_IN_DES_SINCE = 2015


@dataclass(frozen=True)
class Table:
    """A source's figures on its own lines, and the part of each present district in each of its districts."""

    figures: pd.DataFrame
    membership: pd.DataFrame

    def shared(self, columns: list[str], weights: "pd.Series[float]") -> pd.DataFrame:
        return share_out(self.figures[columns], self.membership, weights)

    def only(self, units: "pd.Series[bool]") -> "Table":
        return Table(self.figures[units], self.membership.loc[:, units])

    def covers(self) -> "pd.Series[bool]":
        return self.membership.sum(axis=1) > 0

    def years(self) -> "pd.Series[str]":
        """The span of ICRISAT's years for each district that it covers."""
        spans = self.figures["years"].astype(str).map(lambda years: "-".join(sorted({years[:4], years[-4:]})))
        return self.membership[self.covers()].idxmax(axis=1).map(spans)


@dataclass(frozen=True)
class Statistics:
    irrigation: Table
    irrigated_crops: Table
    land_use: Table
    crops: Table  # DES's hectares, with a column for each crop and season
    groundwater: Table
    states: pd.DataFrame  # net irrigated hectares by source


def icrisat(sources: Sources, names: Names, history: History) -> list[Table]:
    by_source = sources.farming("india_district_irrigation_by_source").replace({"district": OLD_NAMES})
    by_source = names.match("ICRISAT irrigation", by_source, "net_irrigated_ha")
    membership = history.membership(by_source.index)
    membership[~membership.index.map(state_of).isin(by_source["state"])] = 0
    for key, unit in MISFILED.items():
        membership.loc[key] = (membership.columns == unit).astype(float)
    tables = [Table(by_source, membership)]
    keys = dict(zip(by_source["icrisat_code"], by_source.index, strict=True))
    for name in "irrigated_crops", "land_use":
        figures = sources.farming(f"india_district_{name}")
        figures = figures.set_axis([keys[code] for code in figures["icrisat_code"]])
        print(f"ICRISAT {name}: all {len(figures)} rows matched by code")
        tables.append(Table(figures, membership[figures.index]))
    return tables


def des(sources: Sources, names: Names, history: History) -> Table:
    rows = names.match(
        "DES crops", sources.farming("india_district_crops").replace({"district": {"DELHI_TOTAL": "Delhi"}}), "area_ha"
    ).rename_axis("key")
    areas = rows.pivot_table("area_ha", "key", ["crop", "season"], "sum", fill_value=0).astype(float)
    years = rows.groupby("key")["district_years"].max()
    # A district created within the three years has only part of its figures, and its parent the rest: pool them.
    pooled = {
        key: next((each for each in history.line(key) if years.get(each, 0) > years[key]), key)
        for key in years.index
        if history.formed.get(key, 0) >= NEW_IN_DES_SINCE
    }
    areas = areas.rename(index=pooled).groupby(level=0).sum()
    return Table(areas, history.membership(areas.index))


def cgwb(sources: Sources, names: Names, history: History) -> Table:
    rows = sources.farming("india_district_groundwater_2025")
    # Rows with no area are empty repeats, or places that were not assessed.
    rows = names.match("CGWB", rows[rows["geographic_area_ha"] > 0], "total_draft_ham")
    figures = rows.filter(like="_ham").groupby(level=0).sum()
    return Table(figures, history.membership(figures.index))


def read(sources: Sources, names: Names, history: History) -> Statistics:
    irrigation, irrigated_crops, land_use = icrisat(sources, names, history)
    states = sources.farming("india_state_irrigation_by_source_2023-24").set_index("state").drop("India").fillna(0)
    states = 1000 * states.rename(index=find_state, columns=lambda name: name.replace("_kha", "_ha"))
    return Statistics(
        irrigation, irrigated_crops, land_use, des(sources, names, history), cgwb(sources, names, history), states
    )
