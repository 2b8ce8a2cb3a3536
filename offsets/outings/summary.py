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
from offsets.modes import MODES, mode_of
from offsets.outings.models import Outing
from offsets.outings.shares import Vehicle, heads_of

_COURTESY = re.compile(
    r"^(?:mrs?|ms|the)\b\.?|(?:さん|さま|様|一家|ご?家族|ご?夫妻|家|\bfamily)$", re.IGNORECASE
)


def name_key(name: str) -> str:
    """The same for names that are likely one household's: 山田, 山田さん and 山田家."""
    return fold(_COURTESY.sub("", name)) or name


def repeated_names(outing: Outing) -> set[str]:
    """The keys of the names that stand on more than one answer or roster's row."""
    names = Counter(map(name_key, heads_of(outing.inventory).exclude(who="").values_list("who", flat=True)))
    return {key for key, count in names.items() if count > 1}


def by_mode(outing: Outing, vehicles: Iterable[Vehicle]) -> list[Bar]:
    tally = outing.inventory.tally
    modes = tally.group("journeys")
    for vehicle in vehicles:
        slug = mode_of(vehicle.entry.result).slug
        modes[slug] = add_up([modes.get(slug, ZERO), vehicle.entry.tally.kg])
    rows: list[tuple[Words, Decimal]] = [(MODES[slug].label, kg) for slug, kg in modes.items()]
    rows.sort(key=lambda row: row[1], reverse=True)
    estimated = tally.get("sector:estimate")
    others = add_up([tally.kg, *(kg.copy_negate() for kg in (estimated, *modes.values()))])
    rows += [(_("Lodging and other items"), others), (_("Estimate for those who did not answer"), estimated)]
    return bars(row for row in rows if row[1] > 0)
