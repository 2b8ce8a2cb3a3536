"""What the organiser's page says about the outing as a whole."""

import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from factors.text import fold
from offsets.charts import Bar, bars
from offsets.methods.rounding import ZERO, add_up
from offsets.methods.terms import Words
from offsets.models import Entry
from offsets.modes import MODES, mode_of
from offsets.outings.models import Outing
from offsets.outings.shares import Vehicle

_COURTESY = re.compile(
    r"^(?:mrs?|ms|the)\b\.?|(?:さん|さま|様|一家|ご?家族|ご?夫妻|家|\bfamily)$", re.IGNORECASE
)


def name_key(name: str) -> str:
    """The same for names that are likely one household's: 山田, 山田さん and 山田家."""
    return fold(_COURTESY.sub("", name)) or name


def repeated_names(outing: Outing) -> set[str]:
    """The keys of the names that stand on two answers, or on an answer and in a roster."""
    answered = Counter(map(name_key, outing.answers.values_list("name", flat=True)))
    rostered = outing.inventory.entries.filter(editor="", people__isnull=False).values_list("who", flat=True)
    listed = set(map(name_key, rostered)) if answered else set()
    return {key for key, count in answered.items() if count > 1 or key in listed}


def by_mode(outing: Outing, vehicles: Iterable[Vehicle], estimate: Entry | None) -> list[Bar]:
    tally = outing.inventory.tally
    modes = tally.group("journeys")
    for vehicle in vehicles:
        slug = mode_of(vehicle.entry.result).slug
        modes[slug] = add_up([modes.get(slug, ZERO), vehicle.entry.tally.kg])
    rows: list[tuple[Words, Decimal]] = [(MODES[slug].label, kg) for slug, kg in modes.items()]
    rows.sort(key=lambda row: row[1], reverse=True)
    estimated = estimate.tally.kg if estimate else ZERO
    others = add_up([tally.kg, *(kg.copy_negate() for kg in (estimated, *modes.values()))])
    rows += [(_("Lodging and other items"), others), (_("Estimate for those who did not answer"), estimated)]
    return bars(row for row in rows if row[1] > 0)
