"""Questions and terms that every way of travelling shares."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from offsets.methods.questions import Amount, Count, Flag
from offsets.methods.terms import Term, Words
from offsets.methods.work import ANSWERED, Work

ROUND_TRIP = Flag("round_trip", _("One way or return?"), yes=_("Return"), no=_("One way"))
PASSENGERS = Count("passengers", _("Number of people"), "person", hint=_("Including you."), usual_most=2000)
_THERE_AND_BACK = Term(_("Return"), Decimal(2), "1", ANSWERED, answer="round_trip")


def distance(usual_most: int, hint: Words = _("One way. We double it for a return.")) -> Amount:
    return Amount("distance_km", _("Distance, one way"), "km", hint=hint, usual_most=usual_most)


def both_ways(work: Work) -> Term | None:
    return _THERE_AND_BACK if work.get("round_trip") else None
