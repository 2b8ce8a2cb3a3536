"""Passenger railways: the guideline's III.2, equations 8 to 11."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext

from factors.snapshot import Figure, Snapshot
from factors.text import fold
from offsets.methods import electricity
from offsets.methods.questions import Amount, Choice, Flag, Implied, Options
from offsets.methods.terms import Term
from offsets.methods.travel import PASSENGERS, ROUND_TRIP, both_ways, distance
from offsets.methods.tree import Ask, Branch, Fork, Leaf, More, Sector, Step, no, yes
from offsets.methods.words import phrase as _
from offsets.methods.work import Work

LINES = {
    "shinkansen": _("Shinkansen"),
    "jr": _("JR, other than Shinkansen"),
    "private": _("Private railway"),
    "subway": _("Subway"),
}
WITHOUT_DIESEL = ("shinkansen", "subway")
TWO_RATES = _(
    "The guideline’s text and its Table 5 disagree: the table applies the passenger share of footnote 9, and "
    "the text does not. Unless you choose the share, we use the text’s rates, which are the higher. "
    "As in the table, Shinkansen and subways use no diesel."
)
ELECTRICITY_RATE = _("Electricity used per passenger")
DIESEL_RATE = _("Diesel used per passenger")


def by_standard_rates(work: Work) -> None:
    """Equation 9."""
    rates = "rail.passenger_rate" if work.get("passenger_share") else "rail.rate"
    line = sections(work.factors)[work.get("section")][0] if "section" in work else work.get("line")
    diesel = None if line in WITHOUT_DIESEL else work.factor(f"{rates}.diesel", DIESEL_RATE)
    _add(work, work.factor(f"{rates}.electricity", ELECTRICITY_RATE), diesel)
    work.rulings.append(TWO_RATES)
    if printed := work.factors.get(f"rail.printed.{work.get('section')}"):
        message = gettext("For this section, Table 5 prints %(kg)s kg for one person, one way.")
        work.rulings.append(message % {"kg": printed.value})


def by_own_rates(work: Work) -> None:
    """Equations 10 and 11."""
    if "operator" not in work:
        _add(work, work["electricity_rate"], work["diesel_rate"] if work["diesel_rate"].value else None)
        return
    rates = f"rail.operator.{work.get('operator')}"
    diesel = work.factor(f"{rates}.diesel", DIESEL_RATE) if f"{rates}.diesel" in work.factors else None
    _add(work, work.factor(f"{rates}.electricity", ELECTRICITY_RATE), diesel)


def _add(work: Work, kwh: Term, diesel: Term | None) -> None:
    if "section" in work:
        km = work.factor(sections(work.factors)[work.get("section")][1].key, _("Distance, one way"))
    else:
        km = work["distance_km"]
    travelled = km * both_ways(work) * work["passengers"]
    work.add(travelled * kwh * electricity.factor(work), _("Electricity"))
    if diesel:
        factor = work.factor("rail.factor.diesel", _("Emission factor of the fuel"))
        work.add(travelled * diesel * factor, _("Diesel"))


def sections(factors: Snapshot) -> dict[str, tuple[str, Figure]]:
    """Each listed section's line and distance. Its key is `rail.section.<line>.<section>`."""
    return {name: (line, km) for line in LINES for name, km in factors.table(f"rail.section.{line}").items()}


def operators(factors: Snapshot) -> Options:
    rates = factors.table("rail.operator").items()
    return {
        key.removesuffix(".electricity"): rate.label for key, rate in rates if key.endswith(".electricity")
    }


@dataclass(frozen=True, eq=False)
class SectionChoice(Choice):
    def read(self, answer: str, factors: Snapshot) -> str:
        """A section may be named in either language, and without its line where that leaves no doubt."""
        if answer in sections(factors):
            return answer
        typed = fold(answer)
        named = {
            key
            for key, (_line, km) in sections(factors).items()
            for label in (km.label_ja, km.label_en)
            if typed and typed in (fold(label), fold(re.split("[(（]", label)[0]))
        }
        return super().read(named.pop() if len(named) == 1 else answer, factors)


def _own_rates(basis: str) -> list[Amount | Implied]:
    return [
        Amount("electricity_rate", ELECTRICITY_RATE, "kWh/passenger-km", usual_most=1),
        Amount("diesel_rate", DIESEL_RATE, "MJ/passenger-km", default="0", usual_most=5),
        Implied(
            "rate_basis", _("Whose rates"), {"company": _("The company"), "train": _("The train")}, basis
        ),
    ]


LEVEL_1 = Leaf(
    1,
    by_standard_rates,
    equation=_("Distance × standard energy use × emission factor (equation 9)"),
    better=_("Choosing the railway company would give level 2."),
)
LEVEL_2 = Leaf(
    2,
    by_own_rates,
    equation=_("Distance × the company’s energy use × emission factor (equation 10)"),
    better=_("The energy use of the type of train would give level 3."),
)
LEVEL_3 = Leaf(
    3, by_own_rates, equation=_("Distance × the train’s energy use × emission factor (equation 11)")
)

PASSENGER_SHARE = Flag(
    "passenger_share",
    _("Apply the passenger share?"),
    hint=_("This leaves out freight trains’ energy, as the guideline’s Table 5 does. It lowers the figure."),
)
COMPANY = Ask(
    "company",
    _("Do you know the railway company, or its energy use?"),
    [
        Branch(
            "listed",
            _("Yes, I will choose the company"),
            [Choice("operator", _("Railway company"), operators)],
            then=LEVEL_2,
        ),
        yes(*_own_rates("company"), label=_("Yes, I will enter its energy use"), then=LEVEL_2),
        no(More(_("To match the guideline’s printed table"), [PASSENGER_SHARE]), then=LEVEL_1),
    ],
    box="c",
)
TRAIN = Ask(
    "train",
    _("Do you know the energy use of the type of train?"),
    [yes(*_own_rates("train"), then=LEVEL_3), no(then=COMPANY)],
    box="b",
    hint=_("Most people don’t. We then use the national average."),
)

KM = distance(3000, _("One way. Journey planners show it beside the fare."))
SECTION = SectionChoice(
    "section",
    _("Section"),
    lambda factors: {name: km.label for name, (_line, km) in sections(factors).items()},
)
ROUTE = Fork(
    "way",
    _("How shall we find the distance?"),
    [
        Branch(
            "distance",
            _("I will enter the distance"),
            [KM, Choice("line", _("Kind of train"), LINES, default="jr")],
        ),
        Branch("section", _("From a list of main sections"), [SECTION]),
    ],
)
SUPPLY = More(_("Change the electricity"), [electricity.questions(default="substitute")])

SECTOR = Sector(
    slug="rail",
    label=_("Train"),
    figure=3,
    tree=Step(
        "route",
        _("How far did you go by train?"),
        [ROUND_TRIP, ROUTE, PASSENGERS, SUPPLY],
        box="a",
        then=TRAIN,
    ),
    summary=["section", "line", "operator", "distance_km", "round_trip", "passengers"],
    leaves_out=_("Only the energy that moves the train is counted: not stations, signals or waste."),
)
