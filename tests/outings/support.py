from decimal import Decimal

from offsets.methods.calculation import calculate
from offsets.methods.tally import Tally
from offsets.models import Inventory
from tests.support import Visitor

BUS_LEG = {"mode-0": "bus", "distance_km-0": "6"}
HIRED_BUS = {"who": "Bus 1", "mode": "hired_bus", "distance_km": "85"}


def answer(outing, name, people=1, legs=BUS_LEG, visitor=None):
    page = (visitor or Visitor()).get(f"{outing.invitation.get_absolute_url()}?another")
    return page.send(legs, name=name, people=people)


def add_vehicle(owner, outing, **changes):
    """Returns the leg that rides in it."""
    owner.get(f"{outing.get_absolute_url()}vehicles/new/").send({**HIRED_BUS, **changes})
    return {"mode-0": f"vehicle-{outing.vehicles.last().pk}"}


def kg_of(outing, sector, **answers):
    return calculate(sector, answers, outing.inventory.factors).kg


def bus_kg(outing, people):
    return kg_of(outing, "transit", mode="bus", distance_km="6", round_trip=True, passengers=str(people))


def total(outing) -> Decimal:
    """The stored total, having checked that working every entry out again gives the same."""
    inventory = Inventory.objects.get(pk=outing.pk)
    assert Tally.sum(Tally.of(entry.result) for entry in inventory.entries.all()).kg == inventory.tally.kg
    return inventory.tally.kg
