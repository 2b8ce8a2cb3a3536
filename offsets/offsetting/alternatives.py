"""Ways to emit less, worked out by the same methods and factors as the entries that they would replace."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from math import ceil

from django.db.models import FloatField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from factors.numbers import trimmed
from offsets.methods.calculation import calculate
from offsets.methods.problems import InvalidAnswers
from offsets.methods.questions import Answer
from offsets.methods.rounding import add_up
from offsets.methods.work import Result
from offsets.models import Entry, Inventory
from offsets.outings.models import VEHICLE

LARGEST = 20
MOST_ENTRIES_SHOWN = 3
FULL_CAR = 4
CARS_A_BUS = 10
PRIVATE_CARS = ("car", "kei_car")
TOKYO = {"HND", "NRT"}
SECTIONS_FROM_TOKYO = {"ITM": "tokyo_shin_osaka", "KIX": "tokyo_shin_osaka", "SDJ": "tokyo_sendai"}
# Airports on islands that no railway reaches.
OFF_THE_RAILS = frozenset(
    [
        "OKA",
        "ISG",
        "MMY",
        "SHI",
        "UEO",
        "OGN",
        "TRA",
        "MMD",
        "KTD",
        "AGJ",
        "ASJ",
        "KKX",
        "TKN",
        "OKE",
        "RNJ",
        "TNE",
        "KUM",
        "TSJ",
        "IKI",
        "FUJ",
        "OKI",
        "OIM",
        "MYE",
        "HAC",
        "RIS",
        "OIR",
    ]
)


@dataclass(frozen=True)
class Idea:
    title: str
    assumption: str
    sector: str
    answers: Mapping[str, Answer]
    # An answer that the user may give or change, by its name and its label.
    asks: tuple[str, str] | None = None


@dataclass(frozen=True)
class Alternative:
    idea: Idea
    instead_of: str
    before_kg: Decimal
    result: Result | None
    field: str = ""
    typed: str = ""
    error: str = ""

    @property
    def saving_kg(self) -> Decimal:
        return self.before_kg - (self.result.kg if self.result else self.before_kg)


def alternatives_for(inventory: Inventory, typed: Mapping[str, str]) -> list[Alternative]:
    """`typed` holds what the user entered for the alternatives that ask something."""
    by_size = inventory.entries.annotate(size=Cast(KT("sums__kg"), FloatField())).filter(size__gt=0)
    found = [list(_for_entry(entry, typed)) for entry in by_size.order_by("-size", "pk")[:LARGEST]]
    shown = [each for ideas in list(filter(None, found))[:MOST_ENTRIES_SHOWN] for each in ideas]
    return [*_one_bus_for_an_outing(inventory), *shown]


def _for_entry(entry: Entry, typed: Mapping[str, str]) -> Iterator[Alternative]:
    result = entry.result
    instead_of = f"{entry}: {result.summary}"
    for idea in (idea for rule in RULES.get(entry.sector, ()) for idea in rule(entry)):
        answers, field, given = dict(idea.answers), "", ""
        if idea.asks:
            field = f"{idea.asks[0]}-{entry.pk}"
            given = answers[idea.asks[0]] = typed.get(field) or str(answers.get(idea.asks[0], ""))
        try:
            other = calculate(idea.sector, answers, entry.inventory.factors)
        except InvalidAnswers as invalid:
            if idea.asks and (problem := invalid.problems[0]).answer == idea.asks[0]:
                error = "" if problem.unanswered else problem.message
                yield Alternative(idea, instead_of, result.kg, None, field, given, error)
            continue
        if other.kg < result.kg or typed.get(field):
            yield Alternative(idea, instead_of, result.kg, other, field, given)


def _economy(entry: Entry) -> Iterator[Idea]:
    if entry.answers.get("seat") == "premium":
        assumption = _("The same flight, in an ordinary seat.")
        yield Idea(_("Fly economy"), assumption, "flight", {**entry.answers, "seat": "economy"})


def _rail_for_a_flight(entry: Entry) -> Iterator[Idea]:
    work = entry.result.work
    airports = [work.get(end) for end in ("from", "to") if end in work]
    codes = {airport.code for airport in airports}
    if codes & OFF_THE_RAILS or any(airport.country != "JP" for airport in airports):
        return
    journey = _kept(entry, "passengers", "round_trip")
    section = next((SECTIONS_FROM_TOKYO.get(code) for code in codes - TOKYO), None) if codes & TOKYO else None
    if section and f"rail.section.shinkansen.{section}" in work.factors:
        assumption = _("The same people by Shinkansen, between the cities’ main stations.")
        yield Idea(_("Take the train"), assumption, "rail", {**journey, "section": section})
    else:
        asks = ("distance_km", _("Distance by rail, one way (km)"))
        assumption = _("The same people by Shinkansen. A journey planner shows the distance.")
        yield Idea(_("Take the train"), assumption, "rail", {**journey, "line": "shinkansen"}, asks)


def _rail_for_a_car(entry: Entry) -> Iterator[Idea]:
    work = entry.result.work
    if "distance_km" in work and work.get("vehicle") in (*PRIVATE_CARS, "motorcycle"):
        people = work["passengers"].value if "occupants" in work else entry.people or work["vehicles"].value
        answers = {**_kept(entry, "distance_km", "round_trip"), "passengers": str(people)}
        assumption = _("The same distance by an ordinary JR train.")
        yield Idea(_("Take the train"), assumption, "rail", answers, ("passengers", _("Number of people")))


def _fuller_car(entry: Entry) -> Iterator[Idea]:
    work = entry.result.work
    if work.get("vehicle") not in PRIVATE_CARS or work.get("per") == "person":
        return
    if "occupants" in work:
        if work["occupants"].value < FULL_CAR:
            assumption = _("Four in the car, of whom your own number stays the same.")
            yield Idea(_("Fill the car"), assumption, "car", {**entry.answers, "occupants": str(FULL_CAR)})
    elif "vehicles" in entry.answers:
        fewer = {**entry.answers, "vehicles": str(ceil(work["vehicles"].value / 2))}
        yield Idea(_("Fill the car"), _("Half as many cars, if everyone fits."), "car", fewer)
    elif entry.editor != VEHICLE and (entry.people or 1) * 2 <= FULL_CAR:
        assumption = _("You share with as many people again who would also have driven, and count half.")
        yield Idea(_("Fill the car"), assumption, "car", {**entry.answers, "occupants": "2"})


def _bus_for_several_cars(entry: Entry) -> Iterator[Idea]:
    if entry.inventory.kind_slug != "outing" and _is_a_car_journey(entry):
        yield from _bus_for([entry])


def _one_bus_for_an_outing(inventory: Inventory) -> Iterator[Alternative]:
    if inventory.kind_slug != "outing":
        return
    cars = list(filter(_is_a_car_journey, inventory.entries.filter(sector="car")))
    for idea in _bus_for(cars):
        try:
            bus = calculate(idea.sector, idea.answers, inventory.factors)
        except InvalidAnswers:
            return
        if bus.kg < (before := add_up(entry.tally.kg for entry in cars)):
            yield Alternative(idea, _("The outing’s %(cars)d cars") % {"cars": _count(cars)}, before, bus)


def _bus_for(cars: list[Entry]) -> Iterator[Idea]:
    if _count(cars) > 1:
        longest = max(cars, key=lambda car: _km(car) * (2 if car.answers.get("round_trip") else 1))
        answers = {"vehicle": "bus", "fuel": "diesel", "vehicles": str(ceil(_count(cars) / CARS_A_BUS))}
        assumption = _("One diesel bus for up to ten cars, going as far as the longest of their journeys.")
        yield Idea(
            _("Hire a bus"), assumption, "car", {**answers, **_kept(longest, "distance_km", "round_trip")}
        )


def _less_electricity(entry: Entry) -> Iterator[Idea]:
    work = entry.result.work
    names = ["electricity_kwh", "kwh", "hours", "days", "weeks", "years"]
    if work.get("unit") in ("kWh", "MWh") and not entry.result.avoided_kg:
        names.append("quantity")
    if name := next((name for name in names if name in work), None):
        less = {**entry.answers, name: trimmed(work[name].value * Decimal("0.9"))}
        yield Idea(
            _("Use a tenth less electricity"), _("Everything else stays the same."), entry.sector, less
        )


def _is_a_car_journey(entry: Entry) -> bool:
    answers = entry.answers
    return (
        answers.get("vehicle", "car") in PRIVATE_CARS
        and "distance_km" in answers
        and "occupants" not in answers
    )


def _count(cars: list[Entry]) -> int:
    return sum(int(_highest(car.answers.get("vehicles", "1"))) for car in cars)


def _km(car: Entry) -> Decimal:
    return _highest(car.answers["distance_km"])


def _highest(stored: str) -> Decimal:
    """Read without working the entry out, since an outing may have thousands."""
    return Decimal(stored.rpartition("~")[2])


def _kept(entry: Entry, *names: str) -> dict[str, Answer]:
    return {name: entry.answers[name] for name in names if name in entry.answers}


RULES: dict[str, list[Callable[[Entry], Iterator[Idea]]]] = {
    "flight": [_economy, _rail_for_a_flight],
    "car": [_rail_for_a_car, _fuller_car, _bus_for_several_cars],
    **{sector: [_less_electricity] for sector in ("household", "computer", "printer", "activity")},
}
