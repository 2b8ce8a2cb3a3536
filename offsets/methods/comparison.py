"""A household beside the national average, like for like."""

from dataclasses import dataclass
from decimal import Decimal

from factors.snapshot import Figure
from factors.units import convert
from offsets.methods.rounding import add_up
from offsets.methods.sectors.household import BILLS
from offsets.methods.terms import Words
from offsets.methods.work import Result


@dataclass(frozen=True)
class Pair:
    label: Words
    ours: Decimal
    average: Decimal


@dataclass(frozen=True)
class Comparison:
    ours: Decimal
    average: Decimal
    basis: Figure
    people: Decimal | None
    months: Decimal
    by_source: list[Pair]
    # The average holds sources that the household left blank.
    uneven: bool

    @property
    def percent(self) -> int:
        return round(100 * self.ours / self.average)


def compare_with_average(result: Result) -> Comparison | None:
    """None at level 1, where the figure is the average itself."""
    work = result.work
    people = work["people"].value if "people" in work else None
    basis = work.factors.get("household.average.person" if people else "household.average.household")
    if result.level == 1 or not basis or not basis.value:
        return None
    months = work["months"].value

    def for_this_household(figure: Figure) -> Decimal:
        return convert(figure.value, figure.unit, "kg-CO2/year") * (people or 1) * months / 12

    labels = {line.key: line.label for line in reversed(result.lines)}
    per_person = work.factors.table("household.per_person") if people else {}
    by_source = [
        Pair(
            labels[source],
            add_up(line.kg for line in result.lines if line.key == source),
            for_this_household(f),
        )
        for source, f in per_person.items()
        if source in labels
    ]
    like_for_like = len(by_source) == len(labels) and all(pair.average for pair in by_source)
    average = add_up(pair.average for pair in by_source) if like_for_like else for_this_household(basis)
    uneven = not like_for_like and any(bill.source not in labels for bill in BILLS)
    return Comparison(result.kg, average, basis, people, months, by_source, uneven)
