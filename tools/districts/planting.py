"""Planting days under the field preset, and the fitting of a district's crops onto one holding."""

from collections import Counter

import numpy as np
import pandas as pd

from .files import CONFIGS, read_table
from .grid import Array
from .names import state_of

Planting = tuple[str, str]  # a crop and its season

SEASONS = ["kharif", "rabi", "zaid"]
YEAR_DAYS, YEAR_LONG_DAYS = 365, 300
MOST_IN_SEASON, MOST_ROWS, LEAST_PERCENT = 3, 6, 5


def overlaid(name: str, keys: list[str]) -> pd.DataFrame:
    """A table with the field preset's laid over it."""
    base, field = (read_table(folder / name).set_index(keys) for folder in (CONFIGS, CONFIGS / "presets/field"))
    return field.mask(field == "").combine_first(base).fillna("")


class Calendar:
    def __init__(self, country: str) -> None:
        table = overlaid(f"{country}/calendars.csv", ["state", "crop", "season"]).reset_index()
        self.rows = {(row["state"], row["crop"], row["season"]): row for row in table.to_dict("records")}
        stages = overlaid("crops.csv", ["id"]).filter(like="days_")
        self.days = stages.astype(float).sum(axis=1)

    def row(self, state: str, crop: str, season: str) -> dict[str, str]:
        found = self.rows.get((state.lower().replace(" ", "_"), crop, season)) or self.rows.get(
            ("all", crop, season), {}
        )
        return {str(column): cell for column, cell in found.items()}

    def usual_season(self, state: str, crop: str) -> str:
        rows = [row for season in SEASONS if (row := self.row(state, crop, season))]
        return min(rows, key=lambda row: (row["usual"] != "true", row["state"] == "all"))["season"]

    def in_ground(self, state: str, crop: str, season: str) -> Array:
        row = self.row(state, crop, season)
        start = pd.Timestamp(f"2001-{row['planting']}").dayofyear
        return np.asarray((np.arange(YEAR_DAYS) - start) % YEAR_DAYS < self.days[row["variety"] or crop])

    def group(self, crop: str, season: str) -> str:
        return "year" if self.days[crop] >= YEAR_LONG_DAYS else season

    def main_crops(self, percents: dict[Planting, float]) -> dict[Planting, float]:
        """The largest crops, each scaled up to stand for the rest of its season."""
        kept: list[Planting] = []
        for planting in sorted(percents, key=lambda each: -percents[each]):
            room = len(kept) < MOST_ROWS and Counter(season for _, season in kept)[planting[1]] < MOST_IN_SEASON
            if room and (percents[planting] >= LEAST_PERCENT or not kept):
                kept.append(planting)

        def total(among: list[Planting], like: Planting) -> float:
            return sum(percents[each] for each in among if self.group(*each) == self.group(*like))

        return {each: percents[each] * total(list(percents), each) / total(kept, each) for each in kept}

    def fit(self, state: str, percents: dict[Planting, float]) -> dict[Planting, int]:
        """Whole percentages that crop all of the holding at least once, and no more than all of it on any day."""
        kept = self.main_crops(percents)
        while True:
            shares = np.array(list(kept.values()))
            shares *= max(1, 100 / shares.sum())
            ground = np.array([self.in_ground(state, *planting) for planting in kept])
            while (cover := shares @ ground).max() > 100 + 1e-6:
                shares[ground[:, cover.argmax()]] *= 100 / cover.max()
            whole = np.floor(shares + 1e-6).astype(int)
            for index in np.argsort(whole - shares, kind="stable"):
                if shares[index] - whole[index] >= 0.5 and (whole @ ground)[ground[index]].max() < 100:
                    whole[index] += 1
            if whole.min() >= LEAST_PERCENT:
                return dict(zip(kept, whole.tolist(), strict=True))
            del kept[list(kept)[whole.argmin()]]

    def farms(self, percents: dict[str, dict[Planting, float]]) -> pd.DataFrame:
        """The rows of farms.csv, indexed by district."""
        rows = []
        for key, own in percents.items():
            fitted = self.fit(state_of(key), {planting: share for planting, share in own.items() if share > 0})
            for (crop, season), share in sorted(fitted.items(), key=lambda row: (row[0][1], -row[1])):
                rows.append((key, crop, season, self.row(state_of(key), crop, season)["planting"], share))
        return pd.DataFrame(rows, columns=["key", "crop", "season", "planting", "share_percent"]).set_index("key")
