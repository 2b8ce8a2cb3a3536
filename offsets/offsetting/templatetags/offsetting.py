from django import template

from offsets.models import Inventory
from offsets.offsetting.status import Status

register = template.Library()


@register.simple_tag
def status_of(inventory: Inventory) -> Status:
    return Status.of(inventory)
