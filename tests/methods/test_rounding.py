from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from factors.numbers import plain
from offsets.methods import rounding
from offsets.methods.calculation import calculate
from offsets.methods.tally import Tally

masses = st.decimals(min_value="0.000001", max_value=10**12, places=6)


@pytest.mark.parametrize(
    ("kg", "shown", "reported", "offset"),
    [
        ("104.4", "104.4", "100", "110"),
        ("3854", "3854.0", "3900", "3900"),
        ("105", "105.0", "110", "110"),
        ("100", "100.0", "100", "100"),
        ("9.96", "10.0", "10", "10"),
        ("0.1406", "0.14", "0.14", "0.15"),
        ("0.0004449", "0.00044", "0.00044", "0.00045"),
        ("0", "0", "0", "0"),
    ],
)
def test_the_three_roundings(kg, shown, reported, offset):
    rounded = [plain(rule(Decimal(kg))) for rule in (rounding.shown, rounding.reported, rounding.to_offset)]
    assert rounded == [shown, reported, offset]


@pytest.mark.parametrize(
    ("sums", "total"),
    [
        ({3: "153", 2: "2.4"}, "155"),
        ({3: "153", 4: "-147.4"}, "6"),
        ({2: "31.8"}, "32"),
        ({2: "7.075"}, "7.1"),
        ({3: "983.3", 2: "82.2"}, "1066"),
        ({2: "102"}, "100"),
    ],
)
def test_appendix_3(sums, total):
    assert plain(rounding.significant({figures: Decimal(kg) for figures, kg in sums.items()})) == total


def product(shipped, quantity, factor):
    answers = {"quantity": quantity, "factor": factor, "unit": "kg", "source": "a test"}
    return Tally.of(calculate("custom", answers, shipped["jcof/1.1"]))


def test_the_closing_example_of_appendix_3(shipped):
    three = [product(shipped, kg, "1.00") for kg in ("518.2", "457.1", "8.02")]
    two = [product(shipped, kg, "1.0") for kg in ("82.1", "0.093", "0.00884")]
    total = Tally.sum(three + two)
    assert (total.kg, plain(total.significant_kg)) == (Decimal("1065.52184"), "1066")


def test_typed_zeros_are_significant(shipped):
    assert plain(product(shipped, "1234", "0.43").significant_kg) == "530"
    assert plain(product(shipped, "1234", "0.430").significant_kg) == "531"


def test_thirds_that_add_up_to_a_round_figure_are_not_rounded_past_it(shipped):
    answers = {"fuel": "electric", "fuel_used": "200", "electricity_factor": "1", "occupants": "3"}
    third = Tally.of(calculate("car", answers, shipped["jcof/1.1"]))
    assert Tally.sum([third] * 3).offset_kg == 200


@given(masses)
def test_the_offset_covers_the_emissions_with_under_a_tenth_to_spare(kg):
    assert kg <= rounding.to_offset(kg) < kg * Decimal("1.1")
    assert rounding.reported(kg) <= rounding.to_offset(kg)


@given(masses)
def test_the_reported_figure_is_the_nearest_with_two_figures(kg):
    reported = rounding.reported(kg)
    assert rounding.figures_of(reported) == 2
    assert abs(reported - kg) <= Decimal(5).scaleb(kg.adjusted() - 2)


@given(st.lists(st.tuples(masses, st.decimals("0.1", 50, places=1)), min_size=2, max_size=8), st.randoms())
def test_the_order_of_entries_changes_nothing(shipped, trips, random):
    answers = ({"distance_km": plain(km / 10**6), "fuel_economy": plain(economy)} for km, economy in trips)
    tallies = [Tally.of(calculate("car", each, shipped["jcof/1.1"])) for each in answers]
    shuffled = random.sample(tallies, len(tallies))
    assert Tally.sum(shuffled) == Tally.sum(tallies)
    assert Tally.sum(shuffled) - tallies[0] == Tally.sum(tallies[1:])
