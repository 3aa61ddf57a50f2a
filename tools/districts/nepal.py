"""Nepal's farmland, farms, holdings and water."""

import numpy as np
import pandas as pd

from . import holdings
from .farmland import rounded
from .files import Sources, marks, write_districts, write_table
from .history import History, is_shared, share_out
from .names import Names, find_state, name_of, state_of
from .planting import Calendar

TERAI = [
    *("Jhapa", "Morang", "Sunsari", "Saptari", "Siraha", "Dhanusha", "Mahottari", "Sarlahi", "Rautahat", "Bara"),
    *("Parsa", "Chitwan", "Nawalpur", "Parasi", "Rupandehi", "Kapilvastu", "Dang", "Banke", "Bardiya", "Kailali"),
    "Kanchanpur",
]
PLANTINGS = {"Paddy": ("paddy", "kharif"), "Wheat": ("wheat", "rabi"), "Barley": ("barley", "rabi")}
DOUBTFUL_MEAN = "Madhesh"

CREDIT = """Cereal areas are the Ministry of Agriculture and Livestock Development's (MoALD), as a mean of 2020/21 to
2022/23."""
SURVEY = "the National Statistics Office's survey (NSO; probably the Living Standards Survey of 2022/23)"
SPLIT = "filled: `parent` where Nawalparasi's or Rukum's areas were shared by the weights of farmland."
FARMLAND_NOTES = f"""
cropped_ha is the larger of the monsoon and the winter cereals. pumped_ha is the area of paddy and wheat, times the
province's irrigated share, times its share from wells and pumped surface water, and is at most cropped_ha. Assumed:
a province's wells are all in its Terai districts, and its other shares hold in each district. lat and lon are the
centre of the farmland, by the weights of land/nepal_farmland.csv, and soil is its commonest texture in
NASA's GLDAS.

{CREDIT} The shares are the mean of the urban and rural figures of {SURVEY}.

{SPLIT} `state` marks the province's shares, and `capped` an area cut to cropped_ha.
"""
FARMS_NOTES = f"""
The usual irrigated farm: its main crops, the day of planting from the field preset's calendar, and the percentage of
the holding under each. A share is the crop's area over the larger of paddy and the winter cereals, cut so that the
holding is never over 100% on any day. That irrigated farms grow these three crops as all farms do is assumed. {CREDIT}

{SPLIT}
"""
HOLDINGS_NOTES = f"""
Holdings in five size classes, with each class's mean area and its share of the farmland. The classes are India's
(Agriculture Census 2015-16), scaled to the province's mean farm: the mean of the urban and rural figures of {SURVEY}.

filled: `assumed` marks the use of India's classes. `nation` where the mean is that of the other provinces, since
Madhesh's 0.2 ha is doubtful.
"""
WATER_NOTES = """
The usual source of water. A pump lifts from water_table_m plus drawdown_m, or from floor_m if that is deeper, and then
by lift_m more. Every figure is assumed, and marked `assumed`: shallow tube wells in the 21 districts of the Terai, and
lifts from streams elsewhere.
"""


def provinces(sources: Sources) -> pd.DataFrame:
    """The mean of each province's urban and rural rows. The towns of the Kathmandu Valley are left out."""
    survey = sources.farming("nepal_province_irrigation")
    return survey.groupby(survey["domain"].str.split().str[0].map(find_state)).mean(numeric_only=True).drop("")


def write_farmland(cereals: pd.DataFrame, survey: pd.DataFrame, land: pd.DataFrame, split: "pd.Series[bool]") -> None:
    winter = cereals["Wheat"] + cereals["Barley"]
    cropped = (cereals.sum(axis=1) - winter).clip(lower=winter)
    province = cereals.index.to_series().map(state_of)
    irrigated = (cereals["Paddy"] + cereals["Wheat"]) * province.map(survey["irrigated_pct"]) / 100
    # Wells need an aquifer, so a province's go to its Terai, if it has any.
    in_terai = cereals.index.to_series().map(name_of).isin(TERAI)
    with_wells = irrigated.where(in_terai | ~in_terai.groupby(province).transform("any"), 0)
    by_wells = irrigated.groupby(province).transform("sum") * province.map(survey["well_pct"]) / 100
    pumped = irrigated * province.map(survey["surface_pumped_pct"]) / 100
    pumped += by_wells * with_wells / with_wells.groupby(province).transform("sum")
    areas = pd.DataFrame({"cropped_ha": rounded(cropped), "pumped_ha": rounded(pumped.clip(upper=cropped))})
    filled = marks(parent=split, state=pumped.notna(), capped=pumped > cropped)
    table = areas.join(land[["lat", "lon", "soil"]]).assign(filled=filled, date="2020-2023", source="MoALD and NSO")
    write_districts("nepal/farmland.csv", FARMLAND_NOTES, table)


def write_farms(cereals: pd.DataFrame, split: "pd.Series[bool]") -> None:
    holding = cereals["Paddy"].clip(lower=cereals["Wheat"] + cereals["Barley"])
    percents = {
        key: {planting: 100 * cereals[name][key] / holding[key] for name, planting in PLANTINGS.items()}
        for key in cereals.index
    }
    table = Calendar("nepal").farms(percents).assign(filled=marks(parent=split), date="2020-2023", source="MoALD")
    write_districts("nepal/farms.csv", FARMS_NOTES, table)


def write_holdings(sources: Sources, survey: pd.DataFrame) -> None:
    doubtful = survey.index == DOUBTFUL_MEAN
    means = pd.DataFrame(
        {
            "state": survey.index,
            "mean_ha": np.where(doubtful, survey["mean_farm_ha"][~doubtful].mean(), survey["mean_farm_ha"]),
            "filled": np.where(doubtful, "assumed|nation", "assumed"),
            "date": "2022-23",
            "source": "NSO with India's classes",
        }
    )
    write_table("nepal/holdings.csv", HOLDINGS_NOTES, holdings.classes(sources, means))


def write_water(districts: list[str]) -> None:
    rows = [("tube_well", 4, 3, 0, 0) if name_of(key) in TERAI else ("stream", 2, 0, 0, 50) for key in districts]
    table = pd.DataFrame(rows, districts, ["type", "water_table_m", "drawdown_m", "floor_m", "lift_m"])
    write_districts("nepal/water.csv", WATER_NOTES, table.assign(filled="assumed", date="2025", source="Assumed"))


def write(sources: Sources, names: Names, history: History, land: pd.DataFrame) -> None:
    rows = names.match("MoALD cereals", sources.farming("nepal_district_cereals").assign(state=""), "area_ha")
    areas = rows.pivot(columns="crop", values="area_ha")
    membership = history.membership(areas.index)
    cereals, split, survey = share_out(areas, membership, land["weight"]), is_shared(membership), provinces(sources)
    write_farmland(cereals, survey, land, split)
    write_farms(cereals, split)
    write_holdings(sources, survey)
    write_water(history.districts)
