"""How far an amount is offset."""

from dataclasses import dataclass
from decimal import Decimal
from math import ceil

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from factors.numbers import trimmed
from offsets.methods.rounding import ZERO, add_up
from offsets.models import Inventory
from offsets.offsetting.models import Credit, SerialRun


@dataclass(frozen=True)
class Status:
    needed_kg: Decimal
    credits: list[Credit]

    @classmethod
    def of(cls, inventory: Inventory, needed_kg: Decimal | None = None) -> "Status":
        needed_kg = inventory.tally.offset_kg if needed_kg is None else needed_kg
        return cls(
            needed_kg, list(inventory.credits.select_related("certificate").defer("certificate__content"))
        )

    @property
    def retired(self) -> list[Credit]:
        return [credit for credit in self.credits if credit.is_retired]

    @property
    def retired_kg(self) -> Decimal:
        return _tidy(add_up(credit.kg for credit in self.retired))

    @property
    def pending_kg(self) -> Decimal:
        return _tidy(add_up(credit.kg for credit in self.credits if not credit.is_retired))

    @property
    def short_kg(self) -> Decimal:
        return _tidy(max(self.needed_kg - self.retired_kg, ZERO))

    @property
    def tonnes(self) -> int:
        """What a registry needs, since it retires whole tonnes only."""
        return ceil(self.needed_kg / 1000)

    @property
    def state(self) -> str:
        if not (self.retired_kg and self.needed_kg):
            return "none"
        return "partial" if self.short_kg else "full"

    @property
    def label(self) -> str:
        if not self.needed_kg:
            return _("Nothing to offset")
        return {"none": _("Not offset"), "partial": _("Partly offset"), "full": _("Fully offset")}[self.state]


def credits_seen_elsewhere(inventory: Inventory) -> set[int]:
    """The ids of its credits with a serial number that another inventory also records."""
    overlapping = SerialRun.objects.filter(
        stem=OuterRef("stem"), first__lte=OuterRef("last"), last__gte=OuterRef("first")
    ).exclude(credit__inventory=inventory)
    ours = SerialRun.objects.filter(Exists(overlapping), credit__inventory=inventory)
    return set(ours.values_list("credit", flat=True))


def raised_by_new_factors(inventory: Inventory, status: Status) -> Decimal:
    """How much adopted revisions have added to the amount to offset since the first credit was retired."""
    if status.state != "partial":
        return ZERO
    moves = inventory.moves.filter(created_at__gt=status.retired[0].created_at)
    return _tidy(max(add_up(move.after.offset_kg - move.before.offset_kg for move in moves), ZERO))


def _tidy(kg: Decimal) -> Decimal:
    return Decimal(trimmed(kg))
