from collections.abc import Iterator

from django.utils.translation import gettext as _

from offsets.ledger import locked
from offsets.models import Entry, Inventory
from offsets.outings.answering import AnswerForm
from offsets.outings.models import VEHICLE
from offsets.outings.starting import start_outing


def examples() -> Iterator[Inventory]:
    outing = start_outing(title=_("Example: the autumn bus trip"), destination=_("Hakone"), expected=40)
    outing.estimates = True
    outing.save()
    with locked(outing.inventory) as ledger:
        answers = {"vehicle": "bus", "fuel": "diesel", "distance_km": "85", "round_trip": True}
        [bus] = ledger.add([Entry(sector="car", answers=answers, who=_("Bus 1"), editor=VEHICLE)])
        aboard = f"vehicle-{bus.pk}"
        groups = [
            (12, aboard, ""),
            (9, aboard, ""),
            (4, "car", "92.5"),
            (6, "private", "88"),
            (3, aboard, ""),
        ]
        for number, (people, mode, km) in enumerate(groups, 1):
            name = _("Group %(number)d") % {"number": number}
            typed = {
                "name": name,
                "people": people,
                "mode-0": mode,
                "distance_km-0": km,
                "round_trip-0": "true",
            }
            form = AnswerForm(typed, outing)
            form.full_clean()
            form.save(ledger)
    yield outing.inventory
