"""What could be done instead of an entry, each as the answers of another."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from math import ceil

from django.utils.translation import gettext as _

from factors.numbers import trimmed
from offsets.methods.questions import Answer
from offsets.models import Entry
from offsets.outings.models import VEHICLE

FULL_CAR = 4
CARS_A_BUS = 10
PRIVATE_CARS = ("car", "kei_car")
TOKYO = {"HND", "NRT"}
SECTIONS_FROM_TOKYO = {"ITM": "tokyo_shin_osaka", "KIX": "tokyo_shin_osaka", "SDJ": "tokyo_sendai"}
# Airports on islands that no railway reaches.
OKINAWA = {"OKA", "ISG", "MMY", "SHI", "UEO", "OGN", "TRA", "MMD", "KTD", "AGJ"}
OFF_KYUSHU = {"ASJ", "KKX", "TKN", "OKE", "RNJ", "TNE", "KUM", "TSJ", "IKI", "FUJ"}
OFF_THE_RAILS = OKINAWA | OFF_KYUSHU | {"OKI", "OIM", "MYE", "HAC", "RIS", "OIR"}


@dataclass(frozen=True)
class Idea:
    title: str
    assumption: str
    sector: str
    answers: Mapping[str, Answer]
    # An answer that the user may give or change, by its name and its label.
    asks: tuple[str, str] | None = None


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
    if entry.inventory.kind_slug != "outing" and is_a_car_journey(entry):
        yield from bus_for([entry])


def bus_for(cars: list[Entry]) -> Iterator[Idea]:
    if count_cars(cars) > 1:
        longest = max(cars, key=lambda car: _km(car) * (2 if car.answers.get("round_trip") else 1))
        answers = {"vehicle": "bus", "fuel": "diesel", "vehicles": str(ceil(count_cars(cars) / CARS_A_BUS))}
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


def is_a_car_journey(entry: Entry) -> bool:
    answers = entry.answers
    return (
        answers.get("vehicle", "car") in PRIVATE_CARS
        and "distance_km" in answers
        and "occupants" not in answers
    )


def count_cars(cars: list[Entry]) -> int:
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
