from typing import Any

from django import template

from factors.history import latest_in_edition_of
from offsets.models import Inventory
from offsets.updates import moving
from offsets.updates.differences import differences
from offsets.updates.outlook import outlook_of

register = template.Library()

ENTRIES_IN_A_NOTICE = 3


@register.simple_tag
def pending_erratum(inventory: Inventory) -> dict[str, Any] | None:
    """What the errata of the inventory's edition would do to it. None if they change none of its figures."""
    latest = latest_in_edition_of(inventory.revision_id)
    if latest.name == inventory.revision_id:
        return None
    outlook = outlook_of(inventory, latest.name)
    touched = outlook.blocked or outlook.moving
    if not touched:
        return None
    entries = inventory.entries.filter(pk__in=touched[:ENTRIES_IN_A_NOTICE])
    return {
        "revision": latest,
        "blocked": bool(outlook.blocked),
        "total": outlook.total(inventory),
        "differences": differences(entries, inventory.revision_id, latest.name),
        "more": len(touched[ENTRIES_IN_A_NOTICE:]),
        "seen": moving.state_of(inventory),
    }
