"""Ways of travelling in everyday words, and the sector and answers that each stands for.

A participant's leg, a shared vehicle and a roster's row all become an entry here.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from factors.snapshot import Snapshot
from offsets.methods.calculation import calculate
from offsets.methods.problems import InvalidAnswers, Problem
from offsets.methods.sectors import car, rail, transit
from offsets.methods.terms import Words
from offsets.methods.travel import PASSENGERS
from offsets.methods.work import Result

MOST_PEOPLE = 100_000


@dataclass(frozen=True)
class Mode:
    slug: str
    label: Words
    sector: str
    # The answers that the mode itself gives, and those that it takes from the traveller.
    gives: Mapping[str, str]
    takes: tuple[str, ...] = ()

    def used(self, given: Mapping[str, str]) -> list[str]:
        """Which answers count, where there are two ways to tell how far."""
        if "fuel_used" in self.takes and given.get("fuel_used"):
            return ["fuel", "fuel_used"]
        if "from" in self.takes:
            by_distance = given.get("distance_km") and not (given.get("from") and given.get("to"))
            unused = ("from", "to") if by_distance else ("distance_km",)
            return [name for name in self.takes if name not in unused]
        return list(self.takes)

    def work_out(
        self, given: Mapping[str, str], factors: Snapshot, more: Mapping[str, str] | None = None
    ) -> Result:
        """What is given and of no use to the mode is passed over; `more` is not. Raises InvalidAnswers."""
        used = self.used(given)
        if "distance_km" in used and not given.get("distance_km"):
            raise InvalidAnswers(Problem("distance_km", gettext("Enter the distance."), unanswered=True))
        answers = {**self.gives, **{name: given[name] for name in used if given.get(name)}, **(more or {})}
        return calculate(self.sector, answers, factors)


_PER_PERSON = ("distance_km", "round_trip", "passengers")
# With no passengers: a vehicle is counted whole, however many ride in it.
_PER_VEHICLE = ("distance_km", "round_trip", "fuel", "fuel_economy", "fuel_used")


def _vehicle(slug: str, vehicle: str, fuel: str = "gasoline") -> Mode:
    return Mode(slug, car.VEHICLE_KINDS[vehicle], "car", {"vehicle": vehicle, "fuel": fuel}, _PER_VEHICLE)


def _train(line: str) -> Mode:
    return Mode(line, rail.LINES[line], "rail", {"line": line}, _PER_PERSON)


MODES = {
    mode.slug: mode
    for mode in (
        _vehicle("car", "car"),
        _vehicle("kei_car", "kei_car"),
        Mode("ride", _("A lift in someone else’s car"), "transit", {"mode": "ride"}),
        *map(_train, ("jr", "private", "subway", "shinkansen")),
        Mode("bus", transit.MODES["bus"], "transit", {"mode": "bus"}, _PER_PERSON),
        Mode("taxi", transit.MODES["taxi"], "transit", {"mode": "taxi"}, ("fare_yen",)),
        Mode("walk", transit.MODES["walk"], "transit", {"mode": "walk"}),
        Mode("bicycle", transit.MODES["bicycle"], "transit", {"mode": "bicycle"}),
        Mode("flight", _("Flight"), "flight", {}, ("from", "to", *_PER_PERSON)),
        _vehicle("motorcycle", "motorcycle"),
        _vehicle("hired_bus", "bus", "diesel"),
        _vehicle("truck", "truck"),
        _vehicle("kei_truck", "kei_truck"),
    )
}
TRAVEL_SECTORS = frozenset(mode.sector for mode in MODES.values())


def mode_of(result: Result) -> Mode:
    """The mode of a result in one of the travel sectors."""
    work = result.work
    match result.sector.slug:
        case "car":
            return MODES["hired_bus" if work.get("vehicle") == "bus" else work.get("vehicle")]
        case "rail":
            return MODES[work.get("line") or rail.sections(work.factors)[work.get("section")][0]]
        case "transit":
            return MODES[work.get("mode")]
        case _:
            return MODES["flight"]


def read_people(text: str, most: int = MOST_PEOPLE) -> int:
    """A head count as people type it. Raises ValueError with a message for the user."""
    people = int(PASSENGERS.read_number(text))
    if people > most:
        raise ValueError(gettext("Enter at most %(most)s people.") % {"most": f"{most:,}"})
    return people
