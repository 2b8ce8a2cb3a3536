"""Holds the catalogue's figures against the arithmetic printed in their sources."""

import csv
import re
from collections import Counter, defaultdict
from decimal import Decimal
from fractions import Fraction
from math import prod
from pathlib import Path

import pytest

HERE = Path(__file__).parent
FIXTURES = HERE.parents[1] / "fixtures"
COLUMNS = "key,value,unit,label_ja,label_en,reading,source,source_en,data_year,state,note_ja,note_en"
ROW_COUNTS = {
    "chain.capital": 143,
    "chain.electricity": 33,
    "chain.equipment": 173,
    "chain.freight": 46,
    "chain.fuel": 86,
    "chain.goods": 195,
    "chain.grid": 161,
    "chain.heat": 2,
    "chain.process": 417,
    "chain.purchase": 206,
    "chain.spend": 296,
    "chain.travel": 4,
    "chain.waste": 96,
    "facility.electricity": 1,
    "facility.fuel": 27,
    "facility.heat": 2,
    "facility.waste": 11,
    "sewage.avoided": 9,
    "sewage.sludge": 14,
    "sewage.supplies": 13,
    "sewage.treatment": 28,
    "sewage.vehicle": 34,
}
CO2_PER_CARBON = Fraction(44, 12)
WRONG_MEANS = ["chain.waste.metal-unknown", "chain.waste.sludge-unknown"]
PHASES = {"solid", "liquid", "gaseous"}


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


TABLES = {table: read(FIXTURES / "jcof-1.0" / f"{table}.csv") for table in ROW_COUNTS}
ROWS = {row["key"]: row for rows in TABLES.values() for row in rows}
NEWER = {row["key"]: row for row in read(FIXTURES / "fy2025-1" / "catalogue.csv")}


def value(key, rows=ROWS):
    return Fraction(rows[key]["value"])


def item_of(key):
    return ".".join(key.split(".")[:3])


def slack(printed):
    """How far rounding may have moved a printed figure."""
    return Fraction(10) ** Decimal(printed).as_tuple().exponent / 2


def rounds_to(exact, printed):
    return abs(exact - Fraction(printed)) <= slack(printed)


# Each check yields the keys that a piece of a source's arithmetic involves, and whether it holds.


def unit_price_times_intensity():
    def gives(price, key, printed):
        spread = Fraction(price) * slack(ROWS[key]["value"]) + value(key) * slack(price) + slack(printed)
        return abs(Fraction(price) * value(key) - Fraction(printed)) <= spread

    for row in read(HERE / "unit_prices.csv"):
        spend, purchase, goods = (f"chain.{table}.{row['code']}" for table in ("spend", "purchase", "goods"))
        yield [spend, goods], gives(row["unit_price"], spend, ROWS[goods]["value"])
        if row["purchaser_per_unit"]:
            yield [purchase], gives(row["unit_price"], purchase, row["purchaser_per_unit"])


def waste_stages_add_up():
    gwp = {"CH4": 21, "N2O": 310}  # As list 5 weighted them.
    for row in read(HERE / "waste_parts.csv"):
        key = f"chain.waste.{row.pop('item')}"
        del row["flow"]
        if parts := [(gwp.get(name[-3:], 1), printed) for name, printed in row.items() if printed]:
            total = sum(weight * Fraction(printed) for weight, printed in parts)
            spread = sum(weight * slack(printed) for weight, printed in parts)
            yield [key], abs(total - value(key)) <= spread


def unknown_treatment_is_the_mean_by_flow():
    flows = {f"chain.waste.{row['item']}": row["flow"] for row in read(HERE / "waste_parts.csv")}
    for key, total in flows.items():
        if key.endswith("-unknown") and key not in WRONG_MEANS:
            ways = [key.replace("unknown", way) for way in ("incineration", "landfill", "recycling")]
            mean = sum(value(way) * Fraction(flows[way]) for way in ways) / Fraction(total)
            from_flows = sum(value(way) * slack(flows[way]) for way in ways) / Fraction(total)
            yield [key], abs(mean - value(key)) <= from_flows + 2 * slack(ROWS[key]["value"])


def grid_years_give_their_average():
    for row in read(HERE / "grid_years.csv"):
        key = f"chain.grid.{row['item']}"
        mean = (int(row["2006"]) + int(row["2007"]) + value(key)) / 3
        yield [key], abs(mean - int(row["average"])) < 1


def products_printed_elsewhere():
    """Heat value times carbon, the worked examples, and figures that a second source repeats."""
    for row in read(HERE / "printed_products.csv"):
        keys = row["keys"].split()
        yield keys, rounds_to(prod(map(value, keys)) * Fraction(row["times"]), row["printed"])


def facility_and_chain_agree():
    for row in read(HERE / "twins.csv"):
        one, other = ROWS[row["facility"]], ROWS[row["chain"]]
        yield list(row.values()), (one["value"], one["unit"]) == (other["value"], other["unit"])


def ammonia_feedstock_burns_as_fuel():
    renamed = {"coal": "steam_coal", "petroleum_hydrocarbon_gas": "refinery_gas"}
    for key, row in ROWS.items():
        if found := re.fullmatch(r"chain\.process\.ammonia-(\w+)\.CO2", key):
            fuel = f"chain.fuel.{renamed.get(found[1], found[1])}"
            burnt = value(f"{fuel}.heat_value") * value(f"{fuel}.carbon") * CO2_PER_CARBON
            yield [key], rounds_to(burnt, row["value"])


def travel_follows_from_its_footnotes():
    rail = Fraction("0.048") * Fraction("0.555")
    car = Fraction("0.0671") * Fraction("34.6") / Fraction("9.09") / Fraction("3.63")
    commuting = (20 * rail + 15 * car) / 2 * 2 * 240  # Half ride 20 km and half drive 15, both ways.
    for item, exact in {"rail": rail, "car": car, "commuting": commuting}.items():
        yield [f"chain.travel.{item}"], rounds_to(exact, ROWS[f"chain.travel.{item}"]["value"])


def avoided_emissions_examples():
    gas = [f"sewage.avoided.digester_gas.{part}" for part in ("heat_value", "oil_heat_value", "oil_factor")]
    heat_value, oil_heat_value, oil_factor = map(value, gas)
    yield gas, rounds_to(365 * heat_value / oil_heat_value * oil_factor, "557")

    parts = ("area_per_kw", "base_output", "irradiance", "performance", "days")
    solar = [f"sewage.avoided.solar.{part}" for part in parts]
    area_per_kw, base_output, irradiance, performance, days = map(value, solar)
    kw = round(1000 / area_per_kw + base_output)
    yield solar, kw == 72 and rounds_to(kw * Fraction("4.1") / irradiance * performance * days / 1000, "75.4")


CHECKS = [
    unit_price_times_intensity,
    waste_stages_add_up,
    unknown_treatment_is_the_mean_by_flow,
    grid_years_give_their_average,
    products_printed_elsewhere,
    facility_and_chain_agree,
    ammonia_feedstock_burns_as_fuel,
    travel_follows_from_its_footnotes,
    avoided_emissions_examples,
]


@pytest.mark.parametrize("check", CHECKS)
def test_the_sources_arithmetic_holds(check):
    results = list(check())
    assert results
    assert [keys for keys, holds in results if not holds] == []


def test_every_checked_row_is_held_by_a_check():
    held = {key for check in CHECKS for keys, _ in check() for key in keys}
    assert {key for key, row in ROWS.items() if row["state"] == "checked"} - held == set()


@pytest.mark.parametrize("table", ROW_COUNTS)
def test_a_table_is_whole_and_its_keys_are_unique(table):
    keys = [row["key"] for row in TABLES[table]]
    assert len(keys) == len(set(keys)) == ROW_COUNTS[table]
    assert [key for key in keys if not re.fullmatch(rf"{table}(\.[A-Za-z0-9_-]+){{1,2}}", key)] == []


def test_every_row_is_well_formed():
    for row in [*ROWS.values(), *NEWER.values()]:
        assert ",".join(row) == COLUMNS
        assert re.fullmatch(r"[0-9]+(\.[0-9]+)?", row["value"]), row
        assert re.fullmatch(r"([0-9]{4})?", row["data_year"]), row
        assert re.fullmatch(r"[ぁ-ゖー ]*", row["reading"]), row
        assert row["reading"] or not re.search(r"[一-鿿]", row["label_ja"]), row
        assert all(row[column] for column in ("unit", "label_ja", "source", "source_en")), row
        assert row["state"] in {"checked", "single", "unverified"}, row
        assert bool(row["note_ja"]) == bool(row["note_en"]), row
        assert row["note_ja"] or row["state"] != "unverified", row


@pytest.mark.parametrize("column", ["label_ja", "label_en"])
def test_an_item_has_one_label_of_its_own_in_every_revision(column):
    labels = {(item_of(row["key"]), row[column]) for row in [*ROWS.values(), *NEWER.values()]}
    assert len(labels) == len(dict(labels))
    uses = Counter((item.rpartition(".")[0], label) for item, label in labels if label)
    assert [label for label, count in uses.items() if count > 1] == []


def test_long_decimals_of_list_7_are_unverified_unless_the_sewage_manual_settles_them():
    trusted = {
        row["key"].split(".", 2)[2]: row["value"]
        for row in TABLES["chain.process"] + TABLES["chain.equipment"]
        if row["value"].startswith("0.00000") and row["state"] != "unverified"
    }
    assert trusted == {
        "wastewater-sewage_works.CH4": "0.00000088",
        **{f"gas_turbine.N2O-{fuel}": "0.000000078" for fuel in ("liquid", "gaseous")},
        **{f"diesel_engine.N2O-{fuel}": "0.0000017" for fuel in ("liquid", "gaseous")},
        **{f"stove.N2O-{fuel}": "0.0000013" for fuel in ("steam_coal", "briquettes", "coke")},
        **{f"stove.N2O-{fuel}": "0.000000090" for fuel in ("lpg", "city_gas")},
    }


def test_doubtful_figures_are_unverified():
    doubtful = ["chain.freight.reefer_under_4000teu", "chain.goods.512101", *WRONG_MEANS]
    doubtful += [row["key"] for row in TABLES["sewage.vehicle"] if row["unit"].startswith("g-")]
    assert {ROWS[key]["state"] for key in doubtful} == {"unverified"}
    confirmed = [row["label_ja"] for row in TABLES["sewage.supplies"] if row["state"] != "unverified"]
    assert confirmed == ["上水", "次亜塩素酸ナトリウム", "高分子凝集剤"]


def test_equipment_names_its_gas_and_a_known_fuel_or_phase():
    fuels = {row["key"].split(".")[2] for row in TABLES["chain.fuel"]}
    for row in TABLES["chain.equipment"]:
        gas, applies_to = row["key"].split(".")[3].split("-")
        assert row["unit"] == f"t-{gas}/GJ"
        assert applies_to in fuels | PHASES | {"any"}, row


def test_the_gases_of_an_item_share_one_amount():
    per = defaultdict(list)
    for table in ("chain.process", "sewage.treatment", "sewage.sludge", "sewage.vehicle"):
        for row in TABLES[table]:
            if not row["key"].endswith(".recovered"):
                per[item_of(row["key"])].append(row["unit"].partition("/")[2])
    assert [item for item, units in per.items() if len(set(units)) > 1] == []
    assert {len(per[item_of(key)]) for key in ROWS if key.endswith(".recovered")} == {1}


def test_fy2025_replaces_rows_or_gives_a_fuel_its_own_factor():
    added = NEWER.keys() - ROWS.keys()
    assert (len(NEWER), len(added)) == (38, 11)
    assert all(key.endswith(".factor") and f"{item_of(key)}.carbon" in ROWS for key in added)


@pytest.mark.parametrize("table", ["facility.fuel", "chain.fuel"])
@pytest.mark.parametrize(("fuel", "published"), [("gasoline", "2.29"), ("diesel", "2.62"), ("lpg", "2.99")])
def test_fy2025_heat_value_times_carbon_gives_the_published_factor(table, fuel, published):
    heat_value, carbon = (value(f"{table}.{fuel}.{part}", NEWER) for part in ("heat_value", "carbon"))
    assert rounds_to(heat_value * carbon * CO2_PER_CARBON, published)
