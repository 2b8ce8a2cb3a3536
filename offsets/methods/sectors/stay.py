"""Nights in a hotel or an inn. Outside the guideline."""

from offsets.methods.questions import Count
from offsets.methods.tree import Leaf, Sector, Step
from offsets.methods.words import phrase as _
from offsets.methods.work import Work


def by_nights(work: Work) -> None:
    work.add(work["nights"] * work["guests"] * work.factor("stay.night", _("Emissions of a night’s stay")))


NIGHTS = Count("nights", _("Number of nights"), "night", default=None, usual_most=90)
GUESTS = Count("guests", _("Number of people"), "person", hint=_("Including you."), usual_most=2000)

SECTOR = Sector(
    slug="stay",
    label=_("Hotel or inn"),
    tree=Step(
        "nights",
        _("How long did you stay?"),
        [NIGHTS, GUESTS],
        then=Leaf(1, by_nights, equation=_("Nights × people × emission factor")),
    ),
    summary=["nights", "guests"],
    leaves_out=_("This is a national average. It takes no account of the kind of lodging."),
)
