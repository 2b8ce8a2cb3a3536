"""The guideline's printed tables, and each tree's paths."""

import csv
import json
from decimal import Decimal

import pytest

from offsets.methods.calculation import calculate
from tests.support import DATA

CASES = json.loads((DATA / "guideline-cases.json").read_text())
ROUTES = list(csv.DictReader((DATA / "printed-flights.csv").read_text().splitlines()))


def test_no_case_has_gone_missing():
    assert (len(CASES), len(ROUTES)) == (89, 164)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['revision']} {case['name']}")
def test_case(case, shipped):
    result = calculate(case["sector"], case["answers"], shipped[case["revision"]])
    assert result.level == case["level"]
    assert abs(result.kg - Decimal(case["kg"])) <= Decimal(case["within"])


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['revision']} {case['name']}")
def test_the_steps_alone_give_the_figure(case, shipped):
    result = calculate(case["sector"], case["answers"], shipped[case["revision"]])
    for line in result.lines:
        by_hand = Decimal(1)
        for operator, term in line.steps:
            by_hand = by_hand * term.value if operator == "×" else by_hand / term.value
            assert term.source
        assert abs(by_hand - line.kg) < Decimal("1e-15")


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: f"{route['from']}-{route['to']}")
def test_table_2_2_either_way_round(route, shipped):
    for start, end in (("from", "to"), ("to", "from")):
        result = calculate("flight", {"from": route[start], "to": route[end]}, shipped["jcof/1.1"])
        assert result.terms[0].value == Decimal(route["miles"])
        assert abs(result.kg - Decimal(route["printed_kg"])) <= Decimal("0.06")
