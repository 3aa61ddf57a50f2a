"""India's usual well, and the depth to its water."""

import numpy as np
import pandas as pd
import shapely

from .files import Sources, marks, write_districts
from .names import UNION, state_of
from .outlines import Shapes
from .surveys import Statistics

DRAWDOWN_M = {"tube_well": 4, "open_well": 2}
HARD_ROCK_FLOOR_M = 30
LEAST_WELLS = 3
# With a district's own wells left out, the ten nearest predict its depth better than its parent's or its state's do.
NEAREST_WELLS = 10

# Model-written. The peninsula's states, each with its deltas and alluvial belts.
HARD_ROCK_EXCEPT = {
    "Andhra Pradesh": "Bapatla|Dr. B. R. Ambedkar Konaseema|East Godavari|Guntur|Kakinada|Krishna|West Godavari",
    "Chhattisgarh": "",
    "Goa": "",
    "Jharkhand": "",
    "Karnataka": "",
    "Kerala": "Alappuzha",
    "Madhya Pradesh": "Bhind|Morena|Narmadapuram|Narsinghpur",
    "Maharashtra": "",
    "Odisha": "Balasore|Bhadrak|Cuttack|Jagatsinghpur|Jajpur|Kendrapara|Puri",
    "Tamil Nadu": "Chennai|Cuddalore|Mayiladuthurai|Nagapattinam|Ramanathapuram|Thanjavur|Tiruvallur|Tiruvarur",
    "Telangana": "",
}
# Model-written. Saurashtra and Gujarat's eastern hills, south-east Rajasthan, rocky Bundelkhand, western West Bengal.
HARD_ROCK_ONLY = {
    UNION: "Dadra and Nagar Haveli",
    "Gujarat": "Amreli|Bhavnagar|Botad|Devbhumi Dwarka|Gir Somnath|Jamnagar|Junagadh|Morbi|Porbandar|Rajkot|"
    "Surendranagar|Aravalli|Chhota Udepur|Dahod|Dang|Mahisagar|Narmada|Panchmahal|Tapi|Valsad",
    "Rajasthan": "Ajmer|Banswara|Baran|Beawar|Bhilwara|Bundi|Chittorgarh|Dungarpur|Jhalawar|Kota|Pratapgarh|Rajsamand|"
    "Salumbar|Sirohi|Tonk|Udaipur",
    "Uttar Pradesh": "Chitrakoot|Jhansi|Lalitpur|Mahoba|Sonbhadra",
    "West Bengal": "Bankura|Paschim Bardhaman|Purulia",
}

NOTES = """
The usual source of water. A pump lifts from water_table_m plus drawdown_m, or from floor_m if that is deeper, and then
by lift_m more. water_table_m is the median depth in April to June of the district's monitoring wells, 2013-2023
(probably the Central Ground Water Board's). They are mostly shallow, and understate a farm's lift. type is open_well
where dug wells water more land than tube wells, by the ICRISAT District Level Database (said to be CC BY 4.0), or by
the land use statistics of 2023-24 for Maharashtra and where ICRISAT has none.

Assumed in every row: drawdown_m, lift_m, and the floor_m of tube wells in hard rock, whose districts are a
model-written list.

filled: `nearest` where the district has under three wells, and takes the median of the ten nearest to its farmland.
 `annual` where most of the wells lack the season, and give their median over the year. `state_type`
where the type is the state's, which is tube_well if it reports no wells.
"""


def hard_rock(districts: list[str]) -> set[str]:
    excepted, only = (
        {f"{state}/{name}" for state, names in listed.items() for name in names.split("|") if name}
        for listed in (HARD_ROCK_EXCEPT, HARD_ROCK_ONLY)
    )
    if unknown := (excepted | only) - set(districts):
        raise ValueError(f"unknown districts: {unknown}")
    return {key for key in districts if state_of(key) in HARD_ROCK_EXCEPT} - excepted | only


def depths(sources: Sources, shapes: Shapes, land: pd.DataFrame) -> pd.DataFrame:
    wells = pd.read_csv(sources.data / "planning/wells_2013_2023.csv")
    wells["depth"] = wells["depth_apr_jun_m"].fillna(wells["depth_median_m"])
    points = shapely.points(wells[["lon", "lat"]])
    inside, owners = shapely.STRtree(list(shapes.values())).query(points, "intersects")
    placed = wells.iloc[inside].assign(key=np.array(list(shapes))[owners])
    print(f"Wells: {len(set(inside))} of {len(wells)} lie in a district")
    rows = {}
    for key in shapes:
        own = placed[placed["key"] == key]
        basis = "" if len(own) >= LEAST_WELLS else "nearest"
        if basis:
            distances = shapely.distance(points, shapely.Point(land.loc[[key], ["lon", "lat"]].to_numpy()[0]))
            own = wells.iloc[np.argsort(distances, kind="stable")[:NEAREST_WELLS]]
        rows[key] = round(own["depth"].median(), 1), basis, own["depth_apr_jun_m"].isna().mean() > 0.5
    return pd.DataFrame.from_dict(rows, orient="index", columns=["depth", "basis", "annual"])


def write(sources: Sources, statistics: Statistics, shapes: Shapes, land: pd.DataFrame) -> None:
    found = depths(sources, shapes, land)
    keys = found.index.to_series()
    state = keys.map(state_of)
    wells = statistics.irrigation.membership @ statistics.irrigation.figures[
        ["tube_wells_ha", "other_wells_ha"]
    ].fillna(0)
    # ICRISAT has all of Maharashtra's wells as dug wells.
    by_state = (state == "Maharashtra") | (wells.sum(axis=1) == 0)
    dug_states = statistics.states.index[statistics.states["other_wells_ha"] > statistics.states["tubewells_ha"]]
    dug = state.isin(dug_states).where(by_state, wells["other_wells_ha"] > wells["tube_wells_ha"])
    kind = dug.map({True: "open_well", False: "tube_well"})
    table = pd.DataFrame(
        {
            "type": kind,
            "water_table_m": found["depth"],
            "drawdown_m": kind.map(DRAWDOWN_M),
            "floor_m": HARD_ROCK_FLOOR_M * (~dug & keys.isin(hard_rock(list(shapes)))),
            "lift_m": 0,
            "filled": marks(nearest=found["basis"] == "nearest", annual=found["annual"], state_type=by_state),
            "date": "2013-2023",
            "source": "Monitoring wells",
        }
    )
    write_districts("india/water.csv", NOTES, table)
