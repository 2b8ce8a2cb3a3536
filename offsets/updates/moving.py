"""Taking an inventory to another revision, and keeping what it was."""

from offsets.forms import fingerprint
from offsets.ledger import Ledger
from offsets.models import Inventory
from offsets.updates.models import Move, MovedEntry


def state_of(inventory: Inventory) -> str:
    """Changes whenever the figures that an owner was shown do."""
    return fingerprint([inventory.revision_id, inventory.sums])


def move(ledger: Ledger, revision: str) -> Move:
    """Raises InvalidAnswers, which must leave the ledger's block, if any entry cannot be worked out."""
    inventory = ledger.inventory
    record = Move(
        inventory=inventory,
        revision_before_id=inventory.revision_id,
        revision_after_id=revision,
        sums_before=inventory.sums,
    )
    before = dict(inventory.entries.values_list("pk", "sums"))
    ledger.move_to(revision)
    record.sums_after = inventory.sums
    record.save()
    entries = inventory.entries.values_list("pk", "sector", "answers", "sums")
    MovedEntry.objects.bulk_create(
        (
            MovedEntry(
                move=record,
                sector=sector,
                answers=answers,
                entry_id=pk,
                sums_before=before[pk],
                sums_after=sums,
            )
            for pk, sector, answers, sums in entries
            if sums != before[pk]
        ),
        batch_size=500,
    )
    return record
