"""A made-up third country, from config files alone. It pairs the strategies as neither built-in country does."""

import csv
import json
import os

import pytest

FILES = {
    "countries.csv": """id,name,selection,costing,outlines,rules,pumps,prices,bill,states,subsidies,economics,bigha_m2
by_zone,Zoneland,curves,benchmark,land.geojson,rules.toml,,zones.csv,,states.csv,subsidies.csv,economics.toml,2000
by_bill,Billand,rated_models,bill,land.geojson,rules.toml,pumps.csv,prices.csv,bill.csv,,subsidies.csv,,
""",
    "rules.toml": """currency = "XTS"
price_date = "never"
hours_per_day = 5
subsidy = "half"
pipe_material = "pvc"
cable_m = 0
min_efficiency = 0.5
pump_efficiency = 0.5
motor_efficiency = 0.9
inverter_efficiency = 1
sizes_hp = [1, 2, 4, 8]
max_stage_head_m = 100
max_stages = 1
pv_wp_per_hp = 1200
contingency_percent = 0
vat_percent = 10
""",
    "zones.csv": "item,up_to,price\ncoast,2,1000\ncoast,8,3000\nhills,2,1500\nhills,8,4500\n",
    "states.csv": "id,name,zone,centre_percent,state_percent\nother,Elsewhere,coast,40,10\nupper,Upper,hills,25,25\n",
    "subsidies.csv": "id,name,centre_percent,state_percent\nhalf,Half,,\nfifth,A fifth,20,0\n",
    "pumps.csv": "motor,pump_type,model,pv_wp,hp,head_m,litres_per_day\nAC,submersible,Tiny,900,1,30,20000\n"
    "AC,submersible,Big,4000,4,60,90000\n",
    "bill.csv": "id,name,basis\npanels,Panels,pv_wp\npump,Pump,stage\n",
    "prices.csv": "item,up_to,price\npanels,,2\npump,4,500\n",
}
SITE = ["--litres-per-day", 54_000, "--head", 30]  # 3 l/s for 5 hours takes 883 W, or 2.4 HP at 50%


@pytest.fixture(scope="module")
def folder(sunlift, tmp_path_factory):
    folder = tmp_path_factory.mktemp("country")
    for name, text in FILES.items():
        (folder / name).write_text(text)
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[[76, s], [78, s], [78, s + 1], [76, s + 1], [76, s]]]},
        }
        for name, s in [("Lower", 22), ("Upper", 23)]
    ]
    (folder / "land.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    prices = sunlift("appraise", "--assumptions").stdout
    (folder / "economics.toml").write_text(prices[prices.index("# India's prices") :])
    return folder


@pytest.fixture(scope="module")
def there(folder):
    return {"env": os.environ | {"SUNLIFT_COUNTRIES": str(folder / "countries.csv")}, "cwd": folder}


def test_curves_with_benchmark_prices(sunlift, there):
    answer = sunlift.json("size", "--country", "Zoneland", "--lat", 23.5, "--lon", 77, *SITE, **there)
    assert (answer["pump"]["hp"], answer["pump"]["pv_wp"], answer["state"]) == (4, 4800, "Upper")
    assert answer["cost"] == {
        "currency": "XTS",
        "total": 4500,
        "subsidy": 2250,
        "beneficiary": 2250,
        "centre": 1125,
        "state": 1125,
    }


def test_rated_models_with_a_bill(sunlift, there):
    answer = sunlift.json("size", "--country", "by_bill", "--subsidy", "fifth", *SITE, **there)
    assert (answer["pump"]["model"], answer["cost"]["total"], answer["cost"]["subsidy"]) == ("Big", 9350, 1870)
    site = ["--set=country=by_bill", "--set=litres_per_day=9", "--set=head_m=9"]
    assert "countries.csv" in sunlift.refuses("appraise", *site, **there)


def test_every_job_runs(sunlift, folder, there):
    sunlift(
        "simulate",
        "--set=country=by_zone",
        "--set=weather.sample=true",
        "--set=years=[2009, 2010]",
        "-o",
        "z.nc",
        **there,
    )
    farm = ["--store", "z.nc", "--set=crop=wheat", "--set=planting=11-15", "--set=method=drip", "--set=depth_m=10"]
    (folder / "empty.toml").write_text("")
    summary = sunlift.json("map", "empty.toml", *farm, "--set=area=1 bigha", "-o", "maps", "--formats=png,csv", **there)
    assert {row["region"]: row["cost"] for row in summary["regions"]} == {"Lower": 8 * 1000, "Upper": 8 * 1500}
    assert summary["nation"]["area_ha"] == pytest.approx(16 * 0.2)
    funded = sunlift.json("allocate", "empty.toml", *farm, "--set=area=1 bigha", "--budget=4750", **there)
    assert funded["nation"]["pumps"] == 9  # eight at 500, and one at 750
    (folder / "list.csv").write_text("lat,lon,area\n22.25,76.25,1 bigha\n")
    row = next(csv.DictReader(sunlift("batch", "list.csv", *farm, "--set=appraise=true", **there).stdout.splitlines()))
    assert (row["cost"], row["currency"], row["status"]) == ("1000", "XTS", "ok")
    assert (
        "Does it pay"
        in sunlift("appraise", *farm, "--set=area=1 bigha", "--set=lat=22.3", "--set=lon=77", **there).stdout
    )
    # This country has no economics, which sizing for reliability does not need.
    other = [*farm, "--set=country=by_bill", "--set=subsidy=fifth", "--set=sizing=reliable"]
    (folder / "list.csv").write_text("lat,lon,area\n22.25,76.25,0.05 ha\n")
    row = next(csv.DictReader(sunlift("batch", "list.csv", *other, **there).stdout.splitlines()))
    alone = sunlift.json("size", *other, "--lat=22.25", "--lon=76.25", "--area=0.05 ha", **there)
    assert (float(row["cost"]), row["cost_per_m3"]) == (alone["cost"]["total"], "")
    for table in "countries", "prices", "rules", "keys":
        assert "by_zone" in sunlift("list", table, **there).stdout
    assert "power" in sunlift("fetch", "by_zone", "--list", **there).stdout


def test_faults_in_its_files_are_named(sunlift, folder, tmp_path):
    def refusal(name, text):
        for file in folder.glob("*.[ctg]*"):
            (tmp_path / file.name).write_bytes(file.read_bytes())
        (tmp_path / name).write_text(text)
        environment = os.environ | {"SUNLIFT_COUNTRIES": str(tmp_path / "countries.csv")}
        return sunlift.refuses("size", "--country", "by_zone", "--lat", 23.5, "--lon", 77, *SITE, env=environment)

    assert "already a country 'india'" in refusal("countries.csv", "id,name\nindia,Again\n")
    assert "countries.csv:2: 'rules' is missing" in refusal("countries.csv", "id,name\nby_zone,Bare\n")
    assert "rules.toml: 'sizes_hp' is missing" in refusal("rules.toml", FILES["rules.toml"].replace("sizes_hp", "#"))
    assert "land.geojson" in refusal("land.geojson", "{}")
    assert "unknown country" in sunlift.refuses("size", "--country", "by_zone", *SITE)
