"""The kinds of inventory, and what each offers first."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from offsets.methods.sectors import SECTORS
from offsets.methods.terms import Words
from offsets.methods.tree import Sector


@dataclass(frozen=True)
class Kind:
    slug: str
    label: Words
    description: Words
    sector_slugs: Sequence[str]

    @property
    def sectors(self) -> list[Sector]:
        return [SECTORS[slug] for slug in self.sector_slugs]

    @property
    def other_sectors(self) -> list[Sector]:
        return [sector for slug, sector in SECTORS.items() if slug not in self.sector_slugs]


TRIP = Kind(
    "trip",
    _("A trip"),
    _("Start with one way of travelling. You can add others later."),
    ["flight", "rail", "car", "transit", "stay"],
)
HOUSEHOLD = Kind(
    "household",
    _("A household"),
    _("From your bills, or from the national average if you have none."),
    ["household"],
)
OFFICE = Kind(
    "office", _("An office"), _("The electricity that your equipment uses."), ["computer", "printer"]
)
OUTING = Kind(
    "outing",
    _("A group outing"),
    _("Participants answer on their own phones, and the total adds itself up."),
    ["stay", "custom"],
)

EVERYDAY_KINDS = [TRIP, HOUSEHOLD, OFFICE]
KINDS = {kind.slug: kind for kind in (*EVERYDAY_KINDS, OUTING)}
