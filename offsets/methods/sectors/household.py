"""A household's total: the guideline's III.6, equations 27 to 30."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from django.utils.translation import get_language, gettext, ngettext

from factors.numbers import grouped, trimmed
from factors.snapshot import Snapshot
from factors.unit_names import unit_name
from offsets.methods import electricity
from offsets.methods.questions import Amount, Choice, Count
from offsets.methods.terms import Term, Words, conversion
from offsets.methods.tree import Ask, Depends, Item, Leaf, Sector, Step, Switch, Values, no, yes
from offsets.methods.words import phrase as _
from offsets.methods.work import Work

SWAPPED_NAMES = _(
    "The guideline’s Appendix 2 swaps the names LNG and LPG. Its values are right, and we use them."
)
FACTOR = _("Emission factor")


@dataclass(frozen=True)
class Bill:
    source: str
    question: Amount


def _bill(source: str, name: str, label: Words, unit: str, usual_most: int, hint: Words = "") -> Bill:
    return Bill(source, Amount(name, label, unit, hint=hint, optional=True, usual_most=usual_most))


BILLS = [
    _bill("electricity", "electricity_kwh", _("Electricity"), "kWh", 50_000),
    _bill("city_gas", "city_gas_m3", _("City gas"), "m3", 5000),
    _bill("lpg", "lpg_m3", _("LPG (propane)"), "m3", 2000, _("Most bills give it in m³.")),
    _bill("lpg", "lpg_kg", _("LPG bought by weight"), "kg", 4000),
    _bill("kerosene", "kerosene_l", _("Kerosene"), "L", 10_000),
    _bill("gasoline", "gasoline_l", _("Petrol"), "L", 10_000),
    _bill("diesel", "diesel_l", _("Diesel"), "L", 10_000),
    _bill("water", "water_m3", _("Water"), "m3", 3000),
    _bill("waste", "waste_kg", _("Burnable waste"), "kg", 5000),
]


def by_average(work: Work) -> None:
    """Equation 28."""
    basis = work.get("basis")
    if basis == "person" and "people" not in work:
        raise work.refuse("people", _("Enter the number of people, to use the average per person."))
    average = work.factor(f"household.average.{basis}", _("National average"))
    people = work["people"] if basis == "person" else None
    work.add(average * people * work["months"] / conversion(12, "month/year"))
    work.marks |= {"average_household", _period_mark(work)}
    if basis == "household" and "people" in work:
        work.warnings.append(
            _("The average household is the same whatever its size. The average per person would use yours.")
        )


def by_bills(work: Work) -> None:
    """Equations 29 and 30. A blank is not counted; a zero is zero."""
    counted = [bill for bill in BILLS if bill.question.name in work]
    months = work.get("months").value
    for bill in counted:
        amount = work[bill.question.name]
        used = amount / work.factor("lpg.yield", _("Volume per kg")) if amount.answer == "lpg_m3" else amount
        work.add(used * _factor(work, bill.source), bill.question.label, bill.source)
        if amount.value:
            work.marks.add(f"billed:{bill.source}")
        if _is_large_for_the_period(bill.question, amount.value, months):
            message = gettext(
                "%(bill)s is unusually large for the period, at %(amount)s. Is it the amount used, "
                "and not the yen?"
            )
            work.warnings.append(message % {"bill": bill.question.label, "amount": amount})
    work.marks.add(_period_mark(work))

    sources = {bill.source for bill in counted}
    if left_out := _not_counted(frozenset(sources), get_language()):
        work.warnings.append(left_out)
    if "lpg_m3" in work and "lpg_kg" in work:
        work.warnings.append(_("LPG is given both in m³ and in kg. Both are counted."))
    if sources & {"city_gas", "lpg"}:
        work.rulings.append(SWAPPED_NAMES)


def _period_mark(work: Work) -> str:
    """So that a report can say how long its households' figures cover."""
    return f"months:{trimmed(work.get('months').value)}"


def _is_large_for_the_period(question: Amount, amount: Decimal, months: Decimal) -> bool:
    """What is too large even for a year has the question's own warning."""
    in_a_year = Decimal(question.usual_most or 0)
    return in_a_year * max(months, Decimal(1)) / 12 < amount <= in_a_year


def period_in_words(months: Decimal) -> str:
    if months < 1:
        days = max(round(months * 365 / 12), 1)
        return ngettext("about %(days)d day", "about %(days)d days", days) % {"days": days}
    return f"{grouped(months)} {unit_name('month', plural=months != 1)}"


@cache
def _not_counted(counted: frozenset[str], language: str) -> str:
    blank = [bill for bill in BILLS if bill.source not in counted and bill.question.name != "lpg_kg"]
    sources = gettext(", ").join(str(bill.question.label) for bill in blank)
    return gettext("Not counted: %(sources)s.") % {"sources": sources} if blank else ""


def _factor(work: Work, source: str) -> Term:
    if source == "electricity":
        return electricity.factor(work)
    if source == "city_gas" and "city_gas_factor" in work:
        return work["city_gas_factor"]
    return work.factor(
        f"household.factor.{source}" if source in ("water", "waste") else f"fuel.{source}", FACTOR
    )


def _supplier_questions(values: Values, factors: Snapshot) -> list[Item]:
    gas = Amount(
        "city_gas_factor",
        _("Your city gas’s emission factor"),
        "kg-CO2/m3",
        hint=_("Your gas company publishes it. You may leave it blank."),
        optional=True,
        usual_most=4,
    )
    offered: dict[str, Item] = {"electricity_kwh": electricity.questions(default=None), "city_gas_m3": gas}
    return [item for bill, item in offered.items() if bill in values]


def _has_own_factor(values: Values, factors: Snapshot) -> bool:
    return "city_gas_factor" in values or electricity.is_own(values, factors)


def _basis(work: Work) -> str:
    if "basis" not in work:
        return gettext("From the bills")
    if work.get("basis") == "person":
        return gettext("National average per person")
    return gettext("National average per household")


LEVEL_1 = Leaf(
    1,
    by_average,
    equation=_("The national average, for your period (equation 28)"),
    better=_("The amounts on your bills would give level 2."),
)
LEVEL_2 = Leaf(
    2,
    by_bills,
    equation=_("The sum of each amount × its standard emission factor (equation 29)"),
    better=_("Your electricity or gas supplier’s own factor would give level 3."),
)
LEVEL_3 = Leaf(3, by_bills, equation=_("The sum of each amount × its local emission factor (equation 30)"))

SUPPLIERS = Ask(
    "suppliers",
    _("Do you know your electricity or gas supplier?"),
    [
        yes(
            Depends(["electricity", "electricity_factor", "city_gas_factor"], _supplier_questions),
            needs_one=_("Choose a supplier or enter a factor, or answer no."),
            then=Switch(_("Is there a factor of the supplier’s own?"), _has_own_factor, LEVEL_3, LEVEL_2),
        ),
        no(then=LEVEL_2),
    ],
    box="c",
)
BASIS = Choice(
    "basis",
    _("Which national average shall we use?"),
    {"household": _("The average household"), "person": _("The average person, times your number of people")},
    default="household",
)
OWN_BILLS = Ask(
    "bills",
    _("Do you have your bills or meter slips?"),
    [
        yes(
            *(bill.question for bill in BILLS),
            needs_one=_("Enter at least one amount, or answer no."),
            then=SUPPLIERS,
        ),
        no(BASIS, then=LEVEL_1),
    ],
    box="a",
    hint=_("Enter totals for the whole period, not per month. What you leave blank is not counted."),
)

PEOPLE = Count(
    "people",
    _("People in the household"),
    "person",
    hint=_("Including you."),
    default=None,
    optional=True,
    usual_most=20,
)
MONTHS = Amount(
    "months",
    _("Length of the period"),
    "month",
    hint=_("12 for a year; 1 if you have one month’s bills."),
    default="12",
    positive=True,
    exact=True,
    usual_most=36,
)

SECTOR = Sector(
    slug="household",
    label=_("Household"),
    figure=7,
    tree=Step("home", _("Tell us about your household"), [PEOPLE, MONTHS], then=OWN_BILLS),
    summary=[_basis, "people", lambda work: period_in_words(work.get("months").value)],
    leaves_out=_(
        "Energy, water and waste are counted: not sewage treatment, food, shopping or public transport."
    ),
)
