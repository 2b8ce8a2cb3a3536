"""What the credits cost at the user's price, and each one's part in whole yen that add up."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from math import ceil

from factors.units import EXACT
from offsets.methods.rounding import ZERO, add_up, apportion
from offsets.models import Inventory
from offsets.outings.models import Leg, Outing
from offsets.outings.shares import vehicles_of


@dataclass(frozen=True)
class Party:
    """A household, or a name in a roster."""

    name: str
    people: int
    kg: Decimal


def cost_of(kg: Decimal | int, yen_a_tonne: Decimal) -> int:
    return ceil(EXACT.divide(EXACT.multiply(kg, yen_a_tonne), 1000))


def equal_parts(yen: int, people: int) -> list[tuple[int, int]]:
    """How many people pay each of at most two amounts, one yen apart."""
    each, left_over = divmod(yen, people)
    return [(count, part) for count, part in ((left_over, each + 1), (people - left_over, each)) if count]


def split(yen: int, parties: list[Party], total_kg: Decimal, *, by_emissions: bool) -> list[int]:
    """By emissions, what is nobody's own, such as the venue, is shared by head."""
    heads = sum(party.people for party in parties)
    common = max(total_kg - add_up(party.kg for party in parties), ZERO)
    weights = [party.kg * heads + common * party.people for party in parties]
    return apportion(yen, weights if by_emissions and any(weights) else [party.people for party in parties])


def parties_of(inventory: Inventory) -> list[Party]:
    rostered = inventory.entries.filter(editor="", people__gt=0).values_list("who", "people", "sums")
    parties = [Party(who, people or 0, Decimal(sums.get("kg", 0))) for who, people, sums in rostered]
    if not (outing := Outing.objects.filter(inventory=inventory).first()):
        return parties
    amounts = defaultdict(list)
    for answer, sums in Leg.objects.filter(answer__outing=outing).values_list("answer", "entry__sums"):
        amounts[answer].append(Decimal(sums.get("kg", 0)))
    for vehicle in vehicles_of(outing).values():
        for answer, share in vehicle.shares.items():
            amounts[answer].append(share)
    answers = outing.answers.order_by("pk").values_list("pk", "name", "people")
    return [*(Party(name, people, add_up(amounts[pk])) for pk, name, people in answers), *parties]
