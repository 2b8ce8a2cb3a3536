"""What the credits cost at the user's price, and each one's part in whole yen that add up."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from math import ceil

from factors.units import EXACT
from offsets.methods.rounding import ZERO, add_up, apportion
from offsets.methods.tally import Tally
from offsets.models import Inventory
from offsets.outings.models import Outing
from offsets.outings.shares import Party, vehicles_of


@dataclass(frozen=True)
class Payer:
    """A household, a name in a roster, or all those who did not answer."""

    name: str
    people: int
    kg: Decimal


def cost_of(kg: Decimal | int, yen_a_tonne: Decimal) -> int:
    return ceil(EXACT.divide(EXACT.multiply(kg, yen_a_tonne), 1000))


def equal_parts(yen: int, people: int) -> list[tuple[int, int]]:
    """How many people pay each of at most two amounts, one yen apart."""
    each, left_over = divmod(yen, people)
    return [(count, part) for count, part in ((left_over, each + 1), (people - left_over, each)) if count]


def split(yen: int, payers: list[Payer], total_kg: Decimal, *, by_emissions: bool) -> list[int]:
    """By emissions, what is nobody's own, such as the venue, is shared by head."""
    heads = sum(payer.people for payer in payers)
    common = max(total_kg - add_up(payer.kg for payer in payers), ZERO)
    weights = [payer.kg * heads + common * payer.people for payer in payers]
    return apportion(yen, weights if by_emissions and any(weights) else [payer.people for payer in payers])


def payers_of(inventory: Inventory) -> list[Payer]:
    amounts = defaultdict(list)
    heads = {}
    journeys = inventory.entries.filter(people__isnull=False)
    for answer, pk, who, people, sums in journeys.values_list("leg__answer", "pk", "who", "people", "sums"):
        party = Party.of(answer, pk)
        amounts[party].append(Tally(sums).kg)
        if people:
            heads[party] = (who, people)
    if outing := Outing.objects.filter(inventory=inventory).first():
        for vehicle in vehicles_of(outing).values():
            for party, share in vehicle.shares.items():
                amounts[party].append(share)
    return [
        *(Payer(who, people, add_up(amounts[party])) for party, (who, people) in heads.items()),
        *(
            Payer(str(entry), int(entry.result.work["unanswered"].value), entry.tally.kg)
            for entry in inventory.entries.filter(sector="estimate")
        ),
    ]
