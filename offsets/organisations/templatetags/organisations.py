from django import template

from offsets.models import Entry, Inventory
from offsets.organisations.facts import facts_of
from offsets.organisations.summary import Summary

register = template.Library()


@register.simple_tag
def summary_of(inventory: Inventory) -> Summary | None:
    """Nothing for a kind with no sections."""
    return Summary(inventory.kind, inventory.tally, facts_of(inventory)) if inventory.kind.sections else None


@register.filter
def section_label(entry: Entry) -> str:
    section = entry.inventory.kind.section(entry.section)
    return str(section.label) if section else ""
