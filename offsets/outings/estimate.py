"""Those who did not answer, estimated from those who did (the guideline's II.3(3))."""

from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from factors.numbers import trimmed
from factors.units import EXACT
from offsets import kinds
from offsets.ledger import Ledger
from offsets.methods.problems import InvalidAnswers
from offsets.methods.rounding import ZERO, add_up, to_place
from offsets.models import Entry, Inventory
from offsets.outings.models import ESTIMATE, Outing


def mean_kg(outing: Outing, journeys_kg_more: Decimal = ZERO) -> Decimal:
    """Without the shared vehicles, which are counted in full whoever else rides in them."""
    journeys = add_up([*outing.inventory.tally.group("journeys").values(), journeys_kg_more])
    return to_place(EXACT.divide(journeys, outing.answered), -6)


def kg_more_with(inventory: Inventory, journeys_kg_more: Decimal) -> Decimal:
    """How much the estimate would grow if the answers did."""
    if inventory.kind is not kinds.OUTING or not inventory.entries.filter(editor=ESTIMATE).exists():
        return ZERO
    outing = inventory.outing
    return (mean_kg(outing, journeys_kg_more) - mean_kg(outing)) * outing.missing


def follow(ledger: Ledger, **signal: Any) -> None:
    """Add, change or remove the estimate's entry, so that it agrees with the answers."""
    inventory = ledger.inventory
    outing = Outing.objects.filter(pk=inventory.pk).first() if inventory.kind is kinds.OUTING else None
    if not outing:
        return
    outing.inventory = inventory
    existing = inventory.entries.filter(editor=ESTIMATE)
    if not (outing.estimate_language and outing.answered and outing.missing):
        ledger.remove(existing)
        return
    entry = existing.first() or Entry(sector="custom", editor=ESTIMATE)
    before = entry.answers
    with translation.override(outing.estimate_language):
        entry.label, entry.answers = _("Estimate for those who did not answer"), _answers(outing)
    try:
        if not entry.pk:
            ledger.add([entry])
        elif entry.answers != before:
            ledger.update(entry)
    except InvalidAnswers:
        # One absurd answer can make a mean too large to count. The organiser's page flags that answer.
        ledger.remove(existing)


def _answers(outing: Outing) -> dict[str, str]:
    basis = _(
        "Estimate: the mean of the %(answered)d who answered, of %(expected)d expected, without shared "
        "vehicles (J-COF guideline, II.3(3))"
    )
    return {
        "quantity": str(outing.missing),
        "unit": translation.pgettext("unit", "people"),
        "factor": trimmed(mean_kg(outing)),
        "source": basis % {"answered": outing.answered, "expected": outing.expected},
    }
