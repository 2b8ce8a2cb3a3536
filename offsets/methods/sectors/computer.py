"""Computers and servers: the guideline's III.4, equations 17 to 21."""

from offsets.methods.devices import COUNT, HOURS, WATTS, add_electricity, by_meter, by_watts, metered
from offsets.methods.questions import Amount, Choice
from offsets.methods.terms import Term, conversion
from offsets.methods.tree import Ask, Branch, Fork, Leaf, Sector, Step, no, yes
from offsets.methods.words import phrase as _
from offsets.methods.work import Work

WATT_HOURS = _(
    "The guideline’s Table 10 is headed W, but holds Wh a day and Wh a year (240 days in an office). For "
    "your own hours we use the average power that this implies. A server runs all day, wherever it stands."
)


def by_standard_use(work: Work) -> None:
    """Equation 19, with the standard hours."""
    time, period = (work["days"], "day") if "days" in work else (work["years"], "year")
    add_electricity(work, time * _standard(work, period) * work["count"])


def by_own_hours(work: Work) -> None:
    """Equation 19, with the user's hours."""
    use = "server" if work.get("device") == "server" else work.get("place")
    hours = work.factor(f"computer.hours.{use}", _("Standard hours of use"), exact=True)
    week = conversion(7, "day/week") if hours.unit.endswith("/week") else None
    add_electricity(work, work["hours"] * _standard(work, "day") * week / hours * work["count"])


def _standard(work: Work, period: str) -> Term:
    work.rulings.append(WATT_HOURS)
    place = "office" if work.get("device") == "server" else work.get("place")
    return work.factor(f"computer.{period}.{work.get('device')}.{place}", _("Standard electricity use"))


_BETTER = _("The hours of use and the power in watts would give level 2; a meter reading, level 3.")
_EQUATION_19 = _("Time in use × standard electricity use × emission factor (equation 19)")
LEVEL_2 = Leaf(
    2,
    by_watts,
    equation=_("Hours × power × emission factor (equation 20)"),
    better=_("A meter reading would give level 3."),
)
LEVEL_3 = Leaf(3, by_meter, equation=_("Electricity used × emission factor (equation 21)"))

DEVICE = Choice(
    "device",
    _("Kind of computer"),
    {
        "laptop_large": _("Laptop, 14.1 inches and up"),
        "laptop_small": _("Laptop, under 14.1 inches"),
        "desktop": _("Desktop with monitor"),
        "all_in_one": _("All-in-one"),
        "server": _("Server"),
    },
)
PLACE = Choice(
    "place", _("Where it is used"), {"home": _("At home"), "office": _("In an office")}, default="home"
)
PERIOD = Fork(
    "period",
    _("For how long?"),
    [
        Branch("days", _("In days"), [Amount("days", _("Days of use"), "day", exact=True, usual_most=3660)]),
        Branch(
            "years", _("In years"), [Amount("years", _("Years of use"), "year", exact=True, usual_most=15)]
        ),
    ],
)
STANDARD_USE = Step(
    "standard",
    _("Which computers, and for how long?"),
    [DEVICE, PLACE, PERIOD, COUNT],
    box="c",
    then=Leaf(1, by_standard_use, equation=_EQUATION_19, better=_BETTER),
)
STANDARD_POWER = Step(
    "device",
    _("Which computers?"),
    [DEVICE, PLACE],
    box="e",
    then=Leaf(1, by_own_hours, equation=_EQUATION_19, better=_BETTER),
)
POWER = Ask(
    "power",
    _("Do you know its power in watts?"),
    [yes(WATTS, then=LEVEL_2), no(then=STANDARD_POWER)],
    box="d",
)
TIME = Ask(
    "hours",
    _("Do you know how many hours it ran?"),
    [yes(HOURS, COUNT, then=POWER), no(then=STANDARD_USE)],
    box="b",
)

SECTOR = Sector(
    slug="computer",
    label=_("Computer or server"),
    figure=5,
    tree=metered(LEVEL_3, otherwise=TIME),
    summary=["device", "kwh", "hours", "watts", "days", "years", "count"],
    leaves_out=_("Only the electricity that it uses is counted: not making it or disposing of it."),
)
