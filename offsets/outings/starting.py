from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import Q

from offsets import kinds
from offsets.ledger import locked
from offsets.models import Entry, Inventory, Link
from offsets.outings.models import VEHICLE, Outing


@transaction.atomic
def start_outing(
    destination: str = "", expected: int | None = None, like: Inventory | None = None, **details: Any
) -> Outing:
    """A new outing on the default revision, with what `like` had apart from its participants.

    Raises InvalidAnswers if that revision cannot work out one of the copies.
    """
    if like:
        details |= {"boundary": like.boundary, "purpose_slug": like.purpose_slug}
    inventory = Inventory.objects.start(kinds.OUTING, **details)
    inventory.links.create(role=Link.Role.PARTICIPANT)
    outing = Outing.objects.create(inventory=inventory, destination=destination, expected=expected)
    if like:
        with locked(inventory) as ledger:
            ledger.add(_copies(like))
    return outing


def _copies(inventory: Inventory) -> Iterator[Entry]:
    kept = inventory.entries.filter(Q(editor=VEHICLE) | Q(editor="", who="", people=None)).exclude(
        sector="estimate"
    )
    for fields in kept.values("sector", "answers", "label", "reason", "who", "editor"):
        yield Entry(**fields)
