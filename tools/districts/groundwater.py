"""Recharge, extraction and stage, from CGWB."""

import pandas as pd

from .files import marks, significant, write_districts
from .history import is_shared
from .names import state_of
from .surveys import Table

COLUMNS = {
    "recharge_ham": "recharge_ham",
    "extractable_ham": "extractable_ham",
    "irrigation_draft_ham": "irrigation_ham",
    "total_draft_ham": "extraction_ham",
}
# Only the plains and a few valleys of these were assessed, which say nothing of the hills.
PARTLY_ASSESSED = ["Himachal Pradesh", "Uttarakhand"]
NOT_ASSESSED = ["Jammu and Kashmir/Mirpur", "Jammu and Kashmir/Muzaffarabad"]

NOTES = """
Fresh groundwater in a year, in hectare-metres (10,000 m³): recharge, the extractable part of it, the draft for
irrigation and the draft for all uses. stage_percent is extraction over extractable. Computed from the Central Ground
Water Board's assessment of 2024-25, and rounded to three figures. Saline areas are left out. An empty cell is unknown.

filled: `parent` where an undivided district's volumes were shared by cropped area. `state` where there are no volumes,
and the stage is the state's. `none` where the state's stage would mislead: in hills that were not assessed, and where
all the water is saline.
"""


def write(cgwb: Table, cropped_ha: "pd.Series[float]") -> None:
    volumes = cgwb.shared(list(COLUMNS), cropped_ha).rename(columns=COLUMNS)
    known = volumes["extractable_ham"] > 0
    volumes = volumes.where(known, axis=0)
    keys = volumes.index.to_series()
    states = volumes.groupby(state_of).transform("sum")
    saline = cgwb.membership @ cgwb.figures["poor_quality_recharge_ham"] > 0
    misleading = ~known & (keys.map(state_of).isin(PARTLY_ASSESSED) | keys.isin(NOT_ASSESSED) | saline)
    basis = volumes.where(known, states, axis=0).mask(misleading, axis=0)
    table = volumes.assign(stage_percent=(100 * basis["extraction_ham"] / basis["extractable_ham"]).round(1))
    filled = marks(parent=known & is_shared(cgwb.membership), state=~known & ~misleading, none=misleading)
    table = table.map(significant).assign(filled=filled, date="2024-25", source="CGWB")
    write_districts("india/groundwater.csv", NOTES, table)
