from django import template

from offsets.models import Inventory
from offsets.reports.checklist import calls_for_review
from offsets.reports.models import Version

register = template.Library()
register.filter(calls_for_review)


@register.simple_tag
def version_being_corrected(inventory: Inventory) -> Version | None:
    """The last version of an inventory that has been reopened."""
    return None if inventory.finalised else inventory.versions.defer("head").first()
