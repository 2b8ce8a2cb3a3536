"""Any amount with a factor of the user's own, which the guideline's II.3 allows if its source is stated."""

from dataclasses import replace

from factors.snapshot import Snapshot
from offsets.methods.questions import Amount, Choice, Flag, Options, Text
from offsets.methods.tree import Leaf, Sector, Step, Switch
from offsets.methods.words import phrase as _
from offsets.methods.work import Work


def by_own_factor(work: Work) -> None:
    unit, gas = work.get("unit"), work.get("gas")
    quantity = replace(work["quantity"], own_unit=unit)
    factor = replace(work["factor"], unit=f"kg-{gas}", own_unit=f"kg-{gas}/{unit}", origin=work.get("source"))
    work.add(quantity * factor)


def _gases(factors: Snapshot) -> Options:
    return {gas: gwp.label for gas, gwp in factors.table("gwp").items()}


_EQUATION = _("Amount × own emission factor")
LEVEL_2 = Leaf(
    2,
    by_own_factor,
    equation=_EQUATION,
    better=_("A factor measured for this very activity would give level 3."),
)
LEVEL_3 = Leaf(3, by_own_factor, equation=_EQUATION)

MEASURED = Flag("measured", _("Was the factor measured for this very activity?"))
QUESTIONS = [
    Amount("quantity", _("Amount"), "1"),
    Text("unit", _("Its unit"), hint=_("Such as kg, meals or sheets."), longest=20),
    Amount("factor", _("Emission factor"), "1", hint=_("Kilograms of the gas for one of that unit.")),
    Choice("gas", _("Gas"), _gases, default="CO2", table="gwp"),
    Text(
        "source",
        _("Source of the factor"),
        hint=_("Its publisher, title and year, so that others can check it."),
    ),
    MEASURED,
]
LEVEL = Switch(MEASURED.label, lambda values, factors: bool(values.get("measured")), LEVEL_3, LEVEL_2)

SECTOR = Sector(
    slug="custom",
    label=_("Something else"),
    tree=Step("amount", _("What would you like to count?"), QUESTIONS, then=LEVEL),
    summary=[lambda work: f"{work.show('quantity')} {work.get('unit')}", "gas"],
    leaves_out=_("What is counted depends on the factor that you gave."),
)
