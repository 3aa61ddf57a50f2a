"""The size classes of holdings in each state."""

import numpy as np
import pandas as pd

from .files import Sources, significant, write_table
from .names import find_state

NOTES = """
Holdings in five size classes. area_ha is the national class's mean holding, times the state's mean holding over the
nation's, and share_percent is the class's share of the nation's operated area. That every state has the nation's
spread of sizes is assumed. Computed from the provisional results of the Agriculture Census 2015-16 (Government of
India), which counts all farms, with or without a pump.

filled: `parent` where the mean is that of the former state, or of the larger of two merged territories.
"""


def classes(sources: Sources, means: pd.DataFrame) -> pd.DataFrame:
    """The classes' rows for each row of `means`, which has state, mean_ha and the columns of provenance."""
    national = sources.farming("india_holdings_by_size")
    national_mean = sources.farming("india_state_holdings").set_index("state")["mean_holding_ha"]["All India"]
    # Rounding the running total keeps the sum at 100.
    running = (100 * national["operated_area_kha"].cumsum() / national["operated_area_kha"].sum()).round(1)
    sizes = pd.DataFrame(
        {
            "class": national["size_class"].str.replace("-", "_"),
            "relative": national["operated_area_kha"] / national["holdings_thousand"] / national_mean,
            "share_percent": np.diff(running, prepend=0).round(1),
        }
    )
    table = means.merge(sizes, how="cross")
    table["area_ha"] = (table["relative"] * table["mean_ha"]).map(significant)
    return table[["state", "class", "area_ha", "share_percent", "filled", "date", "source"]]


def write(sources: Sources) -> None:
    census = sources.farming("india_state_holdings").rename(columns={"mean_holding_ha": "mean_ha"})
    census["state"] = census["state"].map(find_state)
    census["filled"] = np.where(census["state"].duplicated(keep=False), "parent", "")
    ladakh = census[census["state"] == "Jammu and Kashmir"].assign(state="Ladakh", filled="parent")
    means = pd.concat([census[census["state"] != ""].drop_duplicates("state"), ladakh])
    write_table(
        "india/holdings.csv", NOTES, classes(sources, means.assign(date="2015-16", source="Agriculture Census"))
    )
