"""The sources' worked examples and formulas, through the JSON format."""

import json
from decimal import Decimal

import pytest

from offsets.methods.document import each_result, write_results

OIL = {"table": "chain.fuel", "item": "A重油"}
POWER = {"table": "chain.electricity", "unit": "MWh", "electricity_factor": "0.555"}
CAR = {"table": "sewage.vehicle", "item": "ガソリン乗用車", "quantity": "5,000"}
TREATED = {"table": "sewage.treatment", "item": "標準活性汚泥法", "quantity": "8000"}
BURNT = {"table": "sewage.sludge", "item": "fluid_bed_850", "quantity": "9500"}
COMPOST = {"table": "sewage.sludge", "item": "compost", "quantity": "1500"}
ENGINE = {**OIL, "quantity": "2.2", "equipment": "ディーゼル機関"}
DIGESTER = {"table": "sewage.avoided", "item": "消化ガス", "quantity": "365"}
SOLAR = {"table": "sewage.avoided", "item": "太陽光発電", "quantity": "1000", "sunlight": "4.1"}


@pytest.fixture
def calculate(shipped):
    def run(*answers, revision="jcof/1.1"):
        document = {"entries": [{"sector": "activity", "answers": each} for each in answers]}
        results = ((result, {}) for _index, result in each_result(document, shipped[revision]))
        return json.loads(b"".join(write_results(results, revision)))

    return run


def as_printed(kg, tonnes):
    return str((Decimal(kg) / 1000).quantize(Decimal(tonnes), "ROUND_HALF_UP")) == tonnes


@pytest.mark.parametrize(
    ("answers", "gas", "tonnes"),
    [
        ({"table": "chain.fuel", "item": "ガソリン", "quantity": "20", "unit": "GJ"}, "CO2", "1.34"),
        ({**POWER, "quantity": "520"}, "CO2", "289"),
        ({**POWER, "quantity": "1,770"}, "CO2", "982"),
        ({**POWER, "quantity": "970"}, "CO2", "538"),
        ({"table": "chain.electricity", "electricity": "substitute", "quantity": "520000"}, "CO2", "289"),
        ({"table": "electricity", "item": "substitute", "quantity": "520", "unit": "千kWh"}, "CO2", "289"),
        ({"table": "facility.electricity", "quantity": "520", "unit": "MWh"}, "CO2", "289"),
        ({"table": "chain.heat", "item": "district", "quantity": "2000"}, "CO2", "114"),
        (CAR, "CH4", "0.0000500"),
        (CAR, "N2O", "0.000145"),
        (TREATED, "CH4", "7.04"),
        (TREATED, "N2O", "1.136"),
        (BURNT, "CH4", "0.0922"),
        (BURNT, "N2O", "6.13"),
        ({"table": "sewage.sludge", "item": "landfill_anaerobic", "quantity": "255"}, "CH4", "33.9"),
        (COMPOST, "CH4", "6.0"),
        (COMPOST, "N2O", "0.45"),
        (ENGINE, "N2O", "0.000146"),
        ({"table": "sewage.supplies", "item": "上水", "quantity": "3900"}, "CO2", "7.8"),
        ({"table": "sewage.supplies", "item": "次亜塩素酸ナトリウム", "quantity": "2.0"}, "CO2", "0.64"),
        ({"table": "sewage.supplies", "item": "高分子凝集剤", "quantity": "40"}, "CO2", "260"),
    ],
)
def test_the_sewage_manuals_examples(calculate, answers, gas, tonnes):
    assert as_printed(calculate(answers)["gases"][gas], tonnes)


def test_heavy_oil_in_gigajoules_is_exact(calculate):
    assert calculate(*({**OIL, "quantity": gj, "unit": "GJ"} for gj in ("170", "90")))["kg"] == "18018"


@pytest.mark.parametrize(
    ("answers", "tonnes"),
    [
        (DIGESTER, "557"),
        ({**DIGESTER, "quantity": "8030", "unit": "GJ"}, "557"),
        (SOLAR, "41.7"),
        ({**SOLAR, "quantity": "72", "unit": "kW"}, "41.9"),
        ({"table": "sewage.avoided", "item": "solar", "quantity": "75,400", "unit": "kWh"}, "41.8"),
        ({"table": "sewage.avoided", "item": "再生水", "quantity": "5000", "water_factor": "2.0"}, "10.0"),
    ],
)
def test_avoided_emissions_are_in_no_total(calculate, answers, tonnes):
    alone, both = calculate(TREATED), calculate(TREATED, answers)
    assert as_printed(both["avoided_kg"], tonnes)
    for name in ("kg", "reported_kg", "offset_kg", "significant_kg", "gases"):
        assert both[name] == alone[name]
    assert Decimal(both["net_kg"]) == Decimal(both["kg"]) - Decimal(both["avoided_kg"])
    assert (both["entries"][1]["kg"], both["entries"][1]["avoided_kg"]) == ("0", both["avoided_kg"])


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        (COMPOST, "ten times"),
        (ENGINE, "leaves that step out"),
        (SOLAR, "rounds the output"),
        (DIGESTER, "outside the works"),
        ({"table": "chain.electricity", "quantity": "1"}, "0.555"),
    ],
)
def test_where_we_differ_from_an_example_the_entry_says_so(calculate, answers, words):
    assert words in " ".join(calculate(answers)["entries"][0]["rulings"])


@pytest.mark.parametrize(
    ("revision", "table", "item", "more", "kg"),
    [
        ("jcof/1.1", "facility.fuel", "ガソリン", {"quantity": "1000", "unit": "L"}, "2321.66"),
        ("jcof/1.1", "facility.fuel", "都市ガス", {"quantity": "1"}, "2079.66"),
        ("fy2025/1", "facility.fuel", "都市ガス", {"quantity": "1000", "unit": "m³"}, "2050"),
        ("fy2025/1", "facility.fuel", "都市ガス", {"quantity": "1000", "unit": "MJ"}, "50.6"),
        ("jcof/1.1", "facility.heat", "産業用蒸気", {"quantity": "10"}, "600"),
        ("jcof/1.1", "facility.waste", "合成繊維", {"quantity": "500", "unit": "kg"}, "1145"),
        ("jcof/1.1", "chain.spend", "111903", {"quantity": "24000", "unit": "円"}, "83.76"),
        ("jcof/1.1", "chain.spend", "清涼飲料", {"quantity": "0.5", "unit": "億円"}, "141500"),
        ("jcof/1.1", "chain.electricity", "東京電力", {"quantity": "3.6", "unit": "GJ"}, "418"),
        ("jcof/1.1", "chain.grid", "世界", {"quantity": "1000"}, "502"),
        ("jcof/1.1", "chain.freight", "air_domestic_defra", {"quantity": "2", "unit": "千トンキロ"}, "3840"),
        ("jcof/1.1", "chain.travel", "通勤", {"quantity": "10"}, "3812"),
        ("jcof/1.1", "chain.process", "etching-sf6", {"quantity": "2", "recovered": "0.4"}, "14340000"),
        ("fy2025/1", "chain.process", "etching-sf6", {"quantity": "2", "recovered": "0.4~0.9"}, "14100000"),
        ("jcof/1.1", "chain.process", "hfc_making", {"quantity": "1", "gas": "HFC-134a"}, "6370"),
        ("jcof/1.1", "chain.process", "etching-pfc_14", {"quantity": "10", "unit": "kg"}, "52000"),
    ],
)
def test_each_shape_of_row(calculate, revision, table, item, more, kg):
    assert calculate({"table": table, "item": item, **more}, revision=revision)["kg"] == kg


def test_other_gases_are_weighted_by_the_revision(calculate):
    assert [calculate(TREATED, revision=name)["kg"] for name in ("jcof/1.1", "fy2025/1")] == [
        "500000",
        "498160",
    ]


def test_a_scenario_is_level_1(calculate):
    entries = calculate(
        *({"table": "chain.travel", "item": i, "quantity": "1"} for i in ("commuting", "rail"))
    )
    assert [entry["level"] for entry in entries["entries"]] == [1, 2]


def test_an_unverified_value_says_so(calculate):
    (entry,) = calculate({"table": "sewage.supplies", "item": "消石灰", "quantity": "1"})["entries"]
    assert "unverified" in entry["warnings"][0]
    assert [step["state"] for step in entry["steps"] if "factor" in step] == ["unverified"]
