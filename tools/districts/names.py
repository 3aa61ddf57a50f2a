"""Reconciles the sources' names. A district is known throughout by the key "State/District"."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import pandas as pd

from .files import CONFIGS, items, read_table

PROVINCES = ["Koshi", "Madhesh", "Bagmati", "Gandaki", "Lumbini", "Karnali", "Sudurpashchim"]
UNION = "Dadra and Nagar Haveli and Daman and Diu"
STATE_SPELLINGS = {
    "A & N Islands": "Andaman and Nicobar Islands",
    "Andaman and Nicobar Island": "Andaman and Nicobar Islands",
    "Andhra Pradesh-Telangana": "Telangana",
    "D & N Haveli": UNION,
    "Dadara & Nagar Havelli": UNION,
    "Goa, Daman and Diu": "Goa",
    "Lakshdweep": "Lakshadweep",
    "Naga Hills-Tuensang Area": "Assam",
    "North-East Frontier Agency": "Assam",
    "Sudurpaschim": "Sudurpashchim",
    f"The {UNION}": UNION,
    "Visakhapatnam": "Andhra Pradesh",  # a slip in the lineage
}
# Where else to look for a district that a source lists under its former state.
CARVED_STATES = {"Jammu and Kashmir": "Ladakh", "Andhra Pradesh": "Telangana", "Uttar Pradesh": "Uttarakhand"}
LEAST_LIKENESS = 0.9
LEAST_MATCHED = 0.98

CORRECTIONS = read_table(Path(__file__).with_name("names.csv"))
CORRECTIONS.index = pd.Index(CORRECTIONS["state"] + "/" + CORRECTIONS["district"])


def fold(name: str) -> str:
    """The name without case, spaces, punctuation or Latin accents."""
    return re.sub("[^a-z0-9\u0900-\u097f]", "", unicodedata.normalize("NFD", name.lower().replace("&", "and")))


def state_of(key: str) -> str:
    return key.split("/")[0]


def name_of(key: str) -> str:
    return key.split("/")[1]


@cache
def states() -> dict[str, str]:
    table = read_table(CONFIGS / "india/states.csv")
    spellings = {name: name for name in PROVINCES} | STATE_SPELLINGS
    for name, aliases in zip(table["name"], table["aliases"], strict=True):
        spellings |= dict.fromkeys([name, *items(aliases)], name)
    return {fold(spelling): name for spelling, name in spellings.items()}


def find_state(name: str) -> str:
    """The state's name in our tables, or nothing."""
    return states().get(fold(name), "")


class Names:
    """The districts of a country, present and gone, with every spelling met so far."""

    def __init__(self, country_states: Iterable[str]) -> None:
        self.corrections = CORRECTIONS[CORRECTIONS["state"].isin(list(country_states))]
        self.gone = set(self.corrections.index[self.corrections["gone"] != ""])
        self.aliases: dict[str, list[str]] = defaultdict(list)
        self.known: dict[str, dict[str, str]] = defaultdict(dict)
        for key, aliases in self.corrections["aliases"].items():
            self.add(str(key), name_of(str(key)), *items(aliases))

    def add(self, key: str, *spellings: str) -> None:
        known = self.known[state_of(key)]
        for spelling in spellings:
            if fold(spelling) not in known and spelling != name_of(key):
                self.aliases[key].append(spelling)
            if known.setdefault(fold(spelling), key) != key:
                raise ValueError(f"{spelling} names both {key} and {known[fold(spelling)]}")

    def adopt(self, state: str, spelling: str) -> str:
        """The key of an outline, which becomes a district if the corrections do not name it."""
        key = self.known[state].get(fold(spelling), f"{state}/{spelling.title()}")
        self.add(key, name_of(key))
        return key

    def find(self, state: str, name: str) -> str:
        """The key for a source's spelling, or nothing. With no state, the whole country is searched."""
        state = find_state(state)
        known: dict[str, str] = {}
        for each in [CARVED_STATES.get(state, state), state] if state else list(self.known):
            known |= self.known[each]
        # Sources write "Old / New", "Name (remark)" and "Name district".
        for part in name, *re.split(r"[/(]| district$", name, flags=re.IGNORECASE):
            if fold(part) in known:
                return known[fold(part)]
        near = {known[each] for each in difflib.get_close_matches(fold(name), known, cutoff=LEAST_LIKENESS)}
        if len(near) != 1:
            return ""
        key = near.pop()
        print(f"  near spelling: {name} taken as {key}")
        self.add(key, name.title())
        return key

    def match(self, title: str, table: pd.DataFrame, amount: str = "") -> pd.DataFrame:
        """The table's matched rows, indexed by key. Prints the share of the column `amount`, or of rows, matched."""
        places = list(zip(table["state"], table["district"], strict=True))
        found = {place: self.find(*place) for place in dict.fromkeys(places)}
        keyed = table.set_axis([found[place] for place in places])
        amounts = keyed[amount] if amount else pd.Series(1, keyed.index)
        share = amounts[keyed.index != ""].sum() / amounts.sum()
        missed = [f"{district} ({state})" for (state, district), key in found.items() if not key]
        print(f"{title}: {share:.2%} of {amount or 'rows'} matched; not matched: {', '.join(missed) or 'none'}")
        if share < LEAST_MATCHED:
            raise SystemExit(f"{title}: too little was matched; add the spellings to names.csv")
        return keyed[keyed.index != ""]
