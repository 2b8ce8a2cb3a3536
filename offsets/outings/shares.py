"""Each rider's part of a shared vehicle, and so each answer's own figure."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from offsets.methods import rounding
from offsets.methods.rounding import add_up, shown
from offsets.methods.terms import Words
from offsets.models import Entry
from offsets.modes import mode_of
from offsets.outings.models import Answer, Leg, Outing


def apportion(kg: Decimal, people: Mapping[int, int]) -> dict[int, Decimal]:
    """Split a mass as pages show it, so that the shares as shown add up to it."""
    whole = shown(kg)
    place = int(whole.as_tuple().exponent)
    keys = sorted(people)
    parts = rounding.apportion(int(whole.scaleb(-place)), [people[key] for key in keys]) if keys else []
    return {key: Decimal(part).scaleb(place) for key, part in zip(keys, parts, strict=True)}


@dataclass(frozen=True)
class Vehicle:
    entry: Entry
    # People and kilograms, by the id of their answer.
    riders: dict[int, int]
    shares: dict[int, Decimal]

    @classmethod
    def of(cls, entry: Entry, riders: dict[int, int]) -> "Vehicle":
        return cls(entry, riders, apportion(entry.tally.kg, riders))

    @property
    def people(self) -> int:
        return sum(self.riders.values())


def vehicles_of(outing: Outing) -> dict[int, Vehicle]:
    riders: dict[int | None, dict[int, int]] = defaultdict(dict)
    rides = Leg.objects.filter(answer__outing=outing, vehicle__isnull=False)
    for vehicle, answer, people in rides.values_list("vehicle", "answer", "answer__people"):
        riders[vehicle][answer] = people
    return {entry.pk: Vehicle.of(entry, riders[entry.pk]) for entry in outing.vehicles}


@dataclass(frozen=True)
class Part:
    label: Words
    kg: Decimal
    entry: Entry
    # Everyone in the shared vehicle, if it is one.
    shared_by: int = 0


@dataclass(frozen=True)
class Footprint:
    answer: Answer
    parts: list[Part]

    @property
    def kg(self) -> Decimal:
        return add_up(part.kg for part in self.parts)


def footprints(outing: Outing, answers: Iterable[Answer], vehicles: Mapping[int, Vehicle]) -> list[Footprint]:
    found = {answer.pk: Footprint(answer, []) for answer in answers}
    for leg in Leg.objects.filter(answer__in=found).select_related("entry"):
        leg.entry.inventory = outing.inventory
        vehicle = vehicles.get(leg.vehicle_id or 0)
        # An answer that arrived after the vehicles were read shows as a lift, until the next refresh.
        if vehicle and leg.answer_id in vehicle.shares:
            part = Part(vehicle.entry.who, vehicle.shares[leg.answer_id], vehicle.entry, vehicle.people)
        else:
            part = Part(mode_of(leg.entry.result).label, leg.entry.tally.kg, leg.entry)
        found[leg.answer_id].parts.append(part)
    return list(found.values())
