"""India's usual irrigated farms."""

from collections import defaultdict

import pandas as pd

from .files import marks, write_districts
from .history import is_shared, share_out
from .names import state_of
from .planting import Calendar, Planting
from .surveys import Statistics

# DES's crops and ours, under ICRISAT's column of irrigated area.
GROUPS = {
    "rice_ha": {"Rice": "paddy"},
    "wheat_ha": {"Wheat": "wheat"},
    "sorghum_ha": {"Jowar": "jowar"},
    "pearl_millet_ha": {"Bajra": "bajra"},
    "maize_ha": {"Maize": "maize"},
    "finger_millet_ha": {"Ragi": "finger_millet"},
    "barley_ha": {"Barley": "barley"},
    "chickpea_ha": {"Gram": "gram"},
    "pigeonpea_ha": {"Arhar/Tur": "pigeon_pea"},
    "minor_pulses_ha": {
        "Masoor": "lentil",
        "Peas & beans (Pulses)": "pea",
        "Moong(Green Gram)": "green_gram",
        "Urad": "black_gram",
    },
    "groundnut_ha": {"Groundnut": "groundnut"},
    "sesamum_ha": {"Sesamum": "sesame"},
    "sugarcane_ha": {"Sugarcane": "sugarcane"},
    "cotton_ha": {"Cotton(lint)": "cotton"},
    "fruits_and_vegetables_ha": {"Potato": "potato", "Onion": "onion", "Banana": "banana"},
}
# ICRISAT has no column for these, which take in turn what its columns leave of the gross irrigated area.
UNLISTED = [{"Rapeseed &Mustard": "mustard"}, {"Coconut": "fruit_tree_middle", "Arecanut": "fruit_tree_middle"}]
CROPS = {name: crop for group in [*GROUPS.values(), *UNLISTED] for name, crop in group.items()}
CROPS |= {"Vegetables": "mixed_vegetables", "Fodder": "berseem"}

MONSOON = ["Kharif", "Autumn", "Winter"]
SEASONS = {"Kharif": "kharif", "Autumn": "kharif", "Rabi": "rabi", "Summer": "zaid"}
ONE_SEASON = ["wheat", "barley", "sugarcane", "banana", "cotton"]
# The calendars call paddy that is planted in January rabi in the east, and zaid in the west and south.
PADDY = {"Kharif": "kharif", "Autumn": "kharif", "Winter": "kharif", "Rabi": "rabi", "Summer": "rabi"}
PADDY_BY_STATE = {
    **dict.fromkeys(["Bihar", "Gujarat", "Madhya Pradesh", "Uttar Pradesh", "Uttarakhand"], {"Summer": "zaid"}),
    **dict.fromkeys(["Karnataka", "Maharashtra"], {"Rabi": "zaid", "Summer": "zaid"}),
    **dict.fromkeys(["Kerala", "Tamil Nadu"], {"Winter": "rabi", "Summer": "zaid"}),
    "Puducherry": {"Rabi": "kharif"},
}
# ICRISAT's years there were droughts, with far less paddy than in DES's, so the dry season would take nearly all.
EVEN_PADDY = ["Telangana"]
# Assumed: the millets that DES lists for Ladakh, where they do not grow, are its naked barley.
MISNAMED = {"Ladakh": {"Bajra": "barley", "Ragi": "barley"}}
SUMMER_ONLY = ["Ladakh/Kargil", "Ladakh/Leh", "Himachal Pradesh/Lahaul and Spiti"]
ASSUMED = {"Lakshadweep/Lakshadweep": {("fruit_tree_middle", "rabi"): 100.0}}
LEAST_IRRIGATED_HA = 10

NOTES = """
The usual irrigated farm: its main crops, the day of planting from the field preset's calendar, and the percentage of
the holding under each. A share is the crop's irrigated area over the net irrigated area, from any source of water.

Computed from the ICRISAT District Level Database (said to be CC BY 4.0), on the districts of 1966, and carried to the
present districts and to seasons by the crop areas of the Directorate of Economics and Statistics (DES, 2017-2019).

Assumed: a crop's dry season is irrigated first, except for Telangana's paddy. Ladakh's millets are barley.
Mustard, and then coconut and arecanut (as fruit_tree_middle), take the
irrigated area that ICRISAT's crops leave unexplained. Fruits and vegetables are DES's potato, onion and banana, and
then mixed_vegetables. Fodder is berseem. The crops kept stand for the rest of their season, and are scaled so that the
holding is cropped at least once, and never over 100% on any day.

filled: `parent` where an old district's figures were shared. `nation` where ICRISAT has none, and DES's areas are taken
with the nation's irrigated fraction of each crop. `state` where the farm is the state's. `assumed` where there are no
figures at all.
"""


def irrigated_areas(statistics: Statistics, sown: pd.DataFrame, cropped_ha: "pd.Series[float]") -> pd.DataFrame:
    """The irrigated part of each of DES's crops and seasons, where ICRISAT has the district."""
    membership = statistics.irrigated_crops.membership
    listed = statistics.irrigated_crops.figures[[*GROUPS, "fodder_ha", "linseed_ha"]].fillna(0)
    irrigated = 0 * sown

    def water(group: dict[str, str], hectares: "pd.Series[float]") -> "pd.Series[float]":
        """Gives the hectares to the group's crops, and returns those left over."""
        for monsoon in False, True:
            columns = [each for each in sown.columns if each[0] in group and (each[1] in MONSOON) == monsoon]
            area = membership.T @ sown[columns].sum(axis=1)
            taken = hectares.clip(0, area)
            if "Rice" in group and not monsoon:
                evenly = hectares * area / (membership.T @ sown[["Rice"]].sum(axis=1))
                taken = taken.mask(taken.index.map(state_of).isin(EVEN_PADDY), evenly.fillna(0).clip(0, area))
            irrigated[columns] = sown[columns].mul(membership @ (taken / area).fillna(0), axis=0)
            hectares = hectares - taken
        return hectares

    left = {column: water(group, listed[column]) for column, group in GROUPS.items()}
    # Kerala's gross area is unusable, and the net area is the least that it can be.
    gross = statistics.irrigation.figures.loc[listed.index, ["gross_irrigated_ha", "net_irrigated_ha"]].max(axis=1)
    unexplained = gross - listed.sum(axis=1)
    for group in UNLISTED:
        unexplained = water(group, unexplained)
    others = pd.DataFrame({"Vegetables": left["fruits_and_vegetables_ha"], "Fodder": listed["fodder_ha"]})
    for name, hectares in share_out(others, membership, cropped_ha).items():
        irrigated[name, "Whole Year"] = hectares.fillna(0)
    return irrigated


def plantings(calendar: Calendar, key: str, hectares: "pd.Series[float]") -> dict[Planting, float]:
    """Hectares by DES's crop and season, as hectares by ours."""
    state = state_of(key)
    found: dict[Planting, float] = defaultdict(float)
    for (name, des_season), area in zip(hectares.index, hectares, strict=True):
        if area <= 0:
            continue
        crop = MISNAMED.get(state, CROPS).get(name, CROPS[name])
        season = (PADDY | PADDY_BY_STATE.get(state, {}) if crop == "paddy" else SEASONS).get(des_season, "")
        if crop in ONE_SEASON or not calendar.row(state, crop, season):
            season = calendar.usual_season(state, crop)
        if key in SUMMER_ONLY:
            season = "kharif"
        if calendar.row(state, crop, season):
            found[crop, season] += area
    return found


def busiest(calendar: Calendar, hectares: dict[Planting, float]) -> float:
    """The hectares in the busier of the monsoon and the dry months."""
    groups: dict[str, float] = defaultdict(float)
    for planting, area in hectares.items():
        groups[calendar.group(*planting)] += area
    return groups["year"] + max(groups["kharif"], groups["rabi"] + groups["zaid"])


def write(statistics: Statistics, land: pd.DataFrame, cropped_ha: "pd.Series[float]") -> None:
    calendar = Calendar("india")
    des, icrisat = statistics.crops, statistics.irrigated_crops
    sown = des.shared([column for column in des.figures.columns if column[0] in CROPS], land["weight"]).fillna(0)
    irrigated = irrigated_areas(statistics, sown, cropped_ha)
    nets = statistics.irrigation.figures[["net_irrigated_ha"]]
    net = share_out(nets, icrisat.membership, irrigated.sum(axis=1))["net_irrigated_ha"]
    own = (irrigated.sum(axis=1) >= LEAST_IRRIGATED_HA) & (net > 0)
    by_nation = sown * (irrigated[own].sum() / sown[own].sum())
    irrigated = pd.concat([irrigated[own], by_nation[~own]]).fillna(0).loc[own.index]
    by_state = irrigated.sum(axis=1) < LEAST_IRRIGATED_HA
    irrigated.loc[by_state] = irrigated.groupby(state_of).transform("sum")[by_state]

    percents = {}
    for key, row in irrigated.iterrows():
        hectares = ASSUMED.get(str(key)) or plantings(calendar, str(key), row)
        holding = net[str(key)] if own[str(key)] else busiest(calendar, hectares)
        percents[str(key)] = {planting: 100 * area / holding for planting, area in hectares.items()}
    assumed = own.index.to_series().isin(ASSUMED)
    parent = own & is_shared(icrisat.membership) | ~by_state & is_shared(des.membership)
    table = calendar.farms(percents).assign(
        filled=marks(parent=parent, nation=~own & ~by_state, state=by_state & ~assumed, assumed=assumed),
        date=icrisat.years().reindex(own.index).where(own, "2017-2019"),
        source=own.map({True: "ICRISAT and DES", False: "DES"}).mask(assumed, "Assumed"),
    )
    write_districts("india/farms.csv", NOTES, table)
