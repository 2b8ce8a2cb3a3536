"""Route buses, taxis, and ways of travelling that add nothing. Outside the guideline."""

from offsets.methods.questions import Amount, Choice
from offsets.methods.travel import PASSENGERS, ROUND_TRIP, both_ways, distance
from offsets.methods.tree import Leaf, Reveal, Sector, Step
from offsets.methods.words import phrase as _
from offsets.methods.work import Work

MODES = {
    "bus": _("Route bus"),
    "taxi": _("Taxi"),
    "walk": _("On foot"),
    "bicycle": _("Bicycle"),
    "ride": _("A lift in a vehicle that someone else logged"),
}


def by_mode(work: Work) -> None:
    if work.get("mode") == "bus":
        travelled = work["distance_km"] * both_ways(work) * work["passengers"]
        work.add(travelled * work.factor("transit.bus", _("Emissions of a route bus")))
    elif work.get("mode") == "taxi":
        work.add(work["fare_yen"] * work.factor("transit.taxi", _("Emissions of a taxi")))
    elif work.get("mode") == "ride":
        work.rulings.append(_("The vehicle is counted once, by whoever logged it, so a lift adds nothing."))
    else:
        work.rulings.append(_("Walking and cycling burn no fuel, so they count as zero."))


FARE = Amount(
    "fare_yen", _("Fare"), "円", hint=_("The total paid, for every taxi and both ways."), usual_most=200_000
)
MODE = Reveal(
    Choice("mode", _("Way of travelling"), MODES),
    {"bus": [distance(usual_most=1500), ROUND_TRIP, PASSENGERS], "taxi": [FARE]},
)

SECTOR = Sector(
    slug="transit",
    label=_("Route bus, taxi or on foot"),
    tree=Step(
        "mode",
        _("How did you travel?"),
        [MODE],
        then=Leaf(1, by_mode, equation=_("Distance or fare × emission factor")),
    ),
    summary=["mode", "distance_km", "round_trip", "passengers", "fare_yen"],
    leaves_out=_("This is a national average. It takes no account of the vehicle, or of how full it was."),
)
