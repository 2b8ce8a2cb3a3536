"""Domestic flights: the guideline's III.1, equations 1 to 7."""

from decimal import Decimal

from factors.units import convert
from offsets.methods.airports import AirportQuestion, great_circle_km
from offsets.methods.questions import Amount, Choice, Implied
from offsets.methods.rounding import figures_of
from offsets.methods.terms import Product, Term, conversion
from offsets.methods.travel import PASSENGERS, ROUND_TRIP, both_ways, distance
from offsets.methods.tree import Ask, Branch, Fork, Leaf, Sector, Step, no, yes
from offsets.methods.words import phrase as _
from offsets.methods.work import Work

LOST_FIGURE = _(
    "The guideline’s Figure 2 is missing from the copies we have. The questions follow from its equations."
)
ABROAD = _(
    "The guideline covers domestic flights only. This figure uses their average fuel use, and counts no "
    "radiative forcing, the extra warming of flying high."
)
FUEL_RATE_LABEL = _("Fuel used per passenger")
FUEL_FACTOR_LABEL = _("Emission factor of the fuel")


def by_standard_rate(work: Work) -> None:
    """Equations 2 and 3. A listed route is in miles, and the guideline prints a rate for each unit."""
    flown = _distance(work)
    rate = work.factor("flight.rate.mile" if flown.unit == "mile" else "flight.rate.km", FUEL_RATE_LABEL)
    _add(work, flown * rate * work.factor("fuel.jet", FUEL_FACTOR_LABEL))


def by_own_rate(work: Work) -> None:
    """Equations 4 to 7."""
    flown = _distance(work)
    in_km = conversion(convert(Decimal(1), "mile", "km"), "km/mile") if flown.unit == "mile" else None
    fuel = work["fuel_factor"] if "fuel_factor" in work else work.factor("fuel.jet", FUEL_FACTOR_LABEL)
    _add(work, flown * in_km * work["fuel_rate"] * fuel)


def _add(work: Work, per_passenger: Product) -> None:
    if work.get("seat") == "premium":
        per_passenger *= work.factor("flight.seat.premium", _("Premium seat"), exact=True)
    work.add(per_passenger * both_ways(work) * work["passengers"])
    work.rulings.append(LOST_FIGURE)


def _distance(work: Work) -> Term:
    if "distance_km" in work:
        return work["distance_km"]
    start, end = work.get("from"), work.get("to")
    if start == end:
        raise work.refuse("to", _("The two airports are the same."))
    if {start.country, end.country} != {"JP"}:
        work.warnings.append(ABROAD)
    label = _("Distance, one way")
    for key in (f"flight.route.{start.code}-{end.code}", f"flight.route.{end.code}-{start.code}"):
        if key in work.factors:
            return work.factor(key, label)
    km = great_circle_km(start, end)
    origin = _("Great circle between the airports’ positions in the airportsdata package")
    return Term(label, km, "km", origin, figures_of(km))


def _route(work: Work) -> str:
    return f"{work.get('from')} → {work.get('to')}" if "from" in work else ""


def _own_rate(basis: str) -> tuple[Amount, Implied]:
    bases = {"aircraft": _("The aircraft type"), "airline": _("The airline")}
    return (
        Amount("fuel_rate", FUEL_RATE_LABEL, "L/passenger-km", positive=True, usual_most="0.3"),
        Implied("rate_basis", _("Whose rates"), bases, basis, default="airline"),
    )


LEVEL_1 = Leaf(
    1,
    by_standard_rate,
    equation=_("Distance × standard fuel use × emission factor (equations 2 and 3)"),
    better=_("The airline’s or the aircraft’s own fuel use would give level 2."),
)
LEVEL_2 = Leaf(
    2,
    by_own_rate,
    equation=_("Distance × own fuel use × emission factor (equations 4 and 5)"),
    better=_("The emission factor of the fuel that was really used would give level 3."),
)
LEVEL_3 = Leaf(
    3, by_own_rate, equation=_("Distance × own fuel use × own emission factor (equations 6 and 7)")
)

OWN_FUEL = Ask(
    "fuel",
    _("Do you know the emission factor of the fuel?"),
    [
        yes(Amount("fuel_factor", FUEL_FACTOR_LABEL, "kg-CO2e/L", usual_most=4), then=LEVEL_3),
        no(then=LEVEL_2),
    ],
    box="e",
    hint=_("It differs when biofuel is mixed in, for example."),
)
AIRLINE = Ask(
    "airline",
    _("Do you know the airline’s average fuel use?"),
    [yes(*_own_rate("airline"), then=OWN_FUEL), no(then=LEVEL_1)],
    box="c",
    hint=_("Some airlines give it in their environmental reports."),
)
AIRCRAFT = Ask(
    "aircraft",
    _("Do you know the fuel use of the aircraft type?"),
    [yes(*_own_rate("aircraft"), then=OWN_FUEL), no(then=AIRLINE)],
    box="b",
    hint=_("Most people don’t. We then use the national average."),
)

_FIND = _("A name, a city or a code, such as Haneda, Naha or CTS.")
AIRPORTS = [
    AirportQuestion("from", _("Departure airport"), hint=_FIND),
    AirportQuestion("to", _("Arrival airport")),
]
ROUTE = Fork(
    "way",
    _("How shall we find the distance?"),
    [
        Branch("airports", _("From the airports"), AIRPORTS),
        Branch("distance", _("I will enter the distance"), [distance(usual_most=16_000)]),
    ],
)
SEAT = Choice(
    "seat",
    _("Seat"),
    {"economy": _("Economy"), "premium": _("Premium, business or first")},
    default="economy",
)

SECTOR = Sector(
    slug="flight",
    label=_("Flight"),
    figure=2,
    tree=Step(
        "route", _("Where did you fly?"), [ROUND_TRIP, ROUTE, PASSENGERS, SEAT], box="a", then=AIRCRAFT
    ),
    summary=[_route, "distance_km", "round_trip", "passengers", "seat"],
    leaves_out=_("Only the fuel burnt in flight is counted: not the airports, waste, or radiative forcing."),
)
