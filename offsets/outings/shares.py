"""Each rider's part of a shared vehicle, and so each party's own figure."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from django.db.models import QuerySet
from django.urls import reverse

from offsets.methods import rounding
from offsets.methods.rounding import add_up, shown
from offsets.methods.terms import Words
from offsets.models import Entry, Inventory
from offsets.modes import mode_of
from offsets.outings.models import Leg, Outing


class Party(NamedTuple):
    """Those who travel together: the people of an answer, or else of a roster's row."""

    answer_id: int = 0
    row_id: int = 0

    @classmethod
    def of(cls, answer_id: int | None, entry_id: int) -> "Party":
        return cls(answer_id=answer_id) if answer_id else cls(row_id=entry_id)


def apportion(kg: Decimal, people: Mapping[Party, int]) -> dict[Party, Decimal]:
    """Split a mass as pages show it, so that the shares as shown add up to it."""
    whole = shown(kg)
    place = int(whole.as_tuple().exponent)
    keys = sorted(people)
    parts = rounding.apportion(int(whole.scaleb(-place)), [people[key] for key in keys]) if keys else []
    return {key: Decimal(part).scaleb(place) for key, part in zip(keys, parts, strict=True)}


@dataclass(frozen=True)
class Vehicle:
    entry: Entry
    # People and kilograms.
    riders: dict[Party, int]
    shares: dict[Party, Decimal]

    @classmethod
    def of(cls, entry: Entry, riders: dict[Party, int]) -> "Vehicle":
        return cls(entry, riders, apportion(entry.tally.kg, riders))

    @property
    def people(self) -> int:
        return sum(self.riders.values())


def vehicles_of(outing: Outing) -> dict[int, Vehicle]:
    riders: dict[int | None, dict[Party, int]] = defaultdict(dict)
    # A roster's row may have been changed from a lift to something else since.
    rides = Leg.objects.filter(vehicle__inventory=outing.pk, entry__answers__mode="ride")
    columns = ("vehicle", "answer", "entry", "answer__people", "entry__people")
    for vehicle, answer, entry, answered, rostered in rides.values_list(*columns):
        riders[vehicle][Party.of(answer, entry)] = answered or rostered or 0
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
    party: Party
    # The party's first journey, which holds its name and its number of people.
    head: Entry
    parts: list[Part] = field(default_factory=list)

    @property
    def kg(self) -> Decimal:
        return add_up(part.kg for part in self.parts)

    @property
    def organisers_url(self) -> str:
        if self.party.answer_id:
            return reverse("outing-answer", args=[self.head.inventory_id, self.party.answer_id])
        return self.head.get_absolute_url()


def heads_of(inventory: Inventory) -> QuerySet[Entry]:
    """One entry for each party, the latest first."""
    return inventory.entries.filter(people__gt=0).select_related("leg").order_by("-pk")


def footprints(
    inventory: Inventory, heads: Iterable[Entry], vehicles: Mapping[int, Vehicle]
) -> list[Footprint]:
    found = {(party := party_of(head)): Footprint(party, head) for head in heads}
    further = inventory.entries.filter(leg__answer__in={party.answer_id for party in found}, people=0)
    for entry in [*(footprint.head for footprint in found.values()), *further.select_related("leg")]:
        party = party_of(entry)
        vehicle = vehicles.get(entry.leg.vehicle_id or 0) if hasattr(entry, "leg") else None
        # An answer that arrived after the vehicles were read shows as a lift, until the next refresh.
        if vehicle and party in vehicle.shares:
            part = Part(vehicle.entry.who, vehicle.shares[party], vehicle.entry, vehicle.people)
        else:
            part = Part(mode_of(entry.result).label, entry.tally.kg, entry)
        found[party].parts.append(part)
    return list(found.values())


def party_of(entry: Entry) -> Party:
    return Party.of(entry.leg.answer_id if hasattr(entry, "leg") else None, entry.pk)
