import pytest

from offsets import kinds
from offsets.ledger import locked
from offsets.models import Entry

POWER = {"table": "chain.electricity", "item": "tokyo", "quantity": "1000"}
TREATED = {"table": "sewage.treatment", "item": "conventional", "quantity": "8000"}
DIGESTER = {"table": "sewage.avoided", "item": "digester_gas", "quantity": "365"}


def file(inventory, section, *answers, sector="activity", **more):
    with locked(inventory) as ledger:
        return ledger.add(Entry(sector=sector, section=section, answers=each, **more) for each in answers)


def add(owner, inventory, section, sector="activity"):
    return owner.post(f"{inventory.get_absolute_url()}add/", {"sector": sector, "section": section})


@pytest.fixture
def chain(owner):
    return owner.own(kind=kinds.SUPPLY_CHAIN, revision="jcof/1.1")


@pytest.fixture
def works(owner):
    return owner.own(kind=kinds.SEWAGE_WORKS, revision="jcof/1.1")
