"""India's cropped area, and the area irrigated by pumps."""

import pandas as pd
import shapely

from .files import marks, significant, write_districts
from .history import is_shared
from .names import state_of
from .outlines import Shapes
from .surveys import Statistics

STALE_STATES = ["Maharashtra", "West Bengal"]
ASSUMED_CROPPED = {"Lakshadweep/Lakshadweep": 0.75}  # of the land, under coconut
MOST_CROPPED = 0.92
DRAFTS = ["irrigation_draft_ham", "poor_quality_irrigation_draft_ham"]

NOTES = """
cropped_ha is the net cropped area, and pumped_ha the net area irrigated from wells. lat and lon are the centre of the
farmland, by the weights of land/india_farmland.csv, and soil is its commonest texture in NASA's GLDAS.

Areas are computed from the ICRISAT District Level Database (said to be CC BY 4.0), on the districts of 1966, mostly for
2017-2019. An old district's cropped area is shared by the crop areas of the Directorate of Economics and Statistics
(DES), and is assumed to be at most 92% of the land. Its well-irrigated area is shared by the irrigation draft of the
Central Ground Water Board (CGWB, 2024-25), or else by cropped area. Each state is then scaled to its total for wells in
the Government of India's land use statistics of 2023-24. date gives the year of cropped_ha, then of pumped_ha.

filled: `parent` where an old district's figure was shared. `draft` where pumped_ha rests on CGWB's draft for the whole
state. `assumed` where the state reports no wells, and a hectare is assumed to draw what it does in the neighbouring
states; Lakshadweep's cropped area is assumed too. `state` where the district has no draft, and takes the state's per
cropped hectare. `des` where cropped_ha is DES's largest season plus its year-long crops. `capped` where an area was cut
to its limit. `none` where there are no statistics, as in some cities.
"""


def net_area(crops: pd.DataFrame) -> "pd.Series[float]":
    seasons = crops.T.groupby("season").sum().T
    monsoon, dry = seasons[["Kharif", "Autumn", "Winter"]].sum(axis=1), seasons[["Rabi", "Summer"]].sum(axis=1)
    return monsoon.clip(lower=dry) + seasons["Whole Year"]


def cropped(statistics: Statistics, land: pd.DataFrame) -> pd.DataFrame:
    # Delhi's districts are too small for the weights to tell town from country, which the draft does.
    draft = statistics.groundwater.shared(DRAFTS, land["weight"]).sum(axis=1)
    weights = land["weight"].where(land.index.map(state_of) != "Delhi", draft)
    by_des = net_area(statistics.crops.shared(list(statistics.crops.figures.columns), weights))
    by_icrisat = statistics.land_use.shared(["net_cropped_ha"], by_des)["net_cropped_ha"]
    area = by_icrisat.fillna(by_des)
    for key, share in ASSUMED_CROPPED.items():
        area[key] = share * land["land_ha"][key]
    return pd.DataFrame(
        {
            "ha": area.clip(upper=MOST_CROPPED * land["land_ha"]).round(),
            "capped": area > MOST_CROPPED * land["land_ha"],
            "des": by_icrisat.isna() & (by_des > 0),
            "parent": is_shared(statistics.land_use.membership) | is_shared(statistics.crops.membership),
            "date": statistics.land_use.years().reindex(land.index).fillna("2017-2019"),
        }
    )


def state_totals(statistics: Statistics, draft: "pd.Series[float]", shapes: Shapes) -> pd.DataFrame:
    """Each state's hectares under wells, and whether they are reported or follow from the draft."""
    drafts = draft.groupby(state_of).sum()
    table = statistics.states.reindex(drafts.index).fillna(0)
    wells = table["tubewells_ha"] + table["other_wells_ha"]
    depths = (drafts / wells)[(wells > 0) & (drafts > 0)]
    outlines = pd.Series(shapes).groupby(state_of).agg(shapely.union_all)
    totals = wells.copy()
    for state in wells.index[wells == 0]:
        near = depths[[outlines[state].intersects(outlines[other]) for other in depths.index]]
        depth = near.median() if len(near) else drafts[depths.index].sum() / wells[depths.index].sum()
        # The state table is rounded to 1,000 ha.
        totals[state] = min(drafts[state] / depth, table["net_irrigated_area_ha"][state] + 500)
    return pd.DataFrame({"ha": totals, "reported": wells > 0})


def fill_to(total: float, pattern: "pd.Series[float]", limits: "pd.Series[float]") -> "pd.Series[float]":
    """Shares the total in proportion to the pattern, passing on what exceeds a limit."""
    full = limits <= 0
    while pattern[~full].sum() > 0:
        shares = (pattern * (total - limits[full].sum()) / pattern[~full].sum()).where(~full, limits)
        if not (shares > limits).any():
            return shares
        full |= shares > limits
    return limits.where(full, 0)


def pumped(statistics: Statistics, cropped_ha: "pd.Series[float]", shapes: Shapes) -> pd.DataFrame:
    state = cropped_ha.index.to_series().map(state_of)
    draft = statistics.groundwater.shared(DRAFTS, cropped_ha).sum(axis=1)
    totals = state_totals(statistics, draft, shapes)
    reported = state.map(totals["reported"])

    irrigation = statistics.irrigation
    all_drawn = irrigation.membership[(draft <= 0) & (cropped_ha > 0)].sum() == 0
    wells = sum(
        (
            irrigation.only(units).shared(["total_wells_ha"], weights)["total_wells_ha"].fillna(0)
            for units, weights in [(all_drawn, draft), (~all_drawn, cropped_ha)]
        ),
        start=0 * draft,
    )
    by_draft = state.isin(STALE_STATES) | ~reported | (wells.groupby(state).transform("sum") == 0)
    # Where a state reports no wells, its districts with no draft are hills, and keep none.
    undrawn = by_draft & reported & (draft <= 0) & (cropped_ha > 0)
    usual_draft = cropped_ha * draft.groupby(state).transform("sum") / cropped_ha.groupby(state).transform("sum")
    pattern = wells.where(~by_draft, draft.where(~undrawn, usual_draft))
    parts = [pattern[state == name] for name in totals.index]
    area = pd.concat([fill_to(ha, own, cropped_ha[own.index]) for ha, own in zip(totals["ha"], parts, strict=True)])
    return pd.DataFrame(
        {
            "ha": area,
            "capped": (area >= cropped_ha) & (area > 0),
            "parent": is_shared(statistics.groundwater.membership) | is_shared(irrigation.membership) & ~by_draft,
            "draft": by_draft,
            "assumed": ~reported,
            "state": undrawn,
        }
    ).loc[cropped_ha.index]


def rounded(hectares: "pd.Series[float]") -> "pd.Series[int]":
    return hectares.map(significant).round().astype(int)


def write(statistics: Statistics, land: pd.DataFrame, shapes: Shapes) -> pd.DataFrame:
    crops = cropped(statistics, land)
    pumps = pumped(statistics, crops["ha"], shapes)
    filled = marks(
        parent=crops["parent"] | pumps["parent"],
        draft=pumps["draft"],
        assumed=pumps["assumed"],
        state=pumps["state"],
        des=crops["des"],
        capped=crops["capped"] | pumps["capped"],
    )
    source = crops["des"].map({True: "DES", False: "ICRISAT"}) + " with CGWB and state totals"
    table = land[["lat", "lon", "soil"]].assign(
        filled=filled.where(crops["ha"] > 0, "none"),
        date=crops["date"] + pumps["assumed"].map({True: "|2024-25", False: "|2023-24"}),
        source=source.where(crops["ha"] > 0, "No statistics"),
    )
    table.insert(0, "cropped_ha", rounded(crops["ha"]))
    table.insert(1, "pumped_ha", rounded(pumps["ha"]))
    write_districts("india/farmland.csv", NOTES, table)
    return table
