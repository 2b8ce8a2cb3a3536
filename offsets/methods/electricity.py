"""The factor for electricity, which five sectors ask for."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from django.utils.functional import lazy
from django.utils.translation import gettext

from factors.snapshot import Snapshot, in_language
from offsets.methods.questions import Amount, Choice, Options
from offsets.methods.terms import Term
from offsets.methods.tree import Branch, Fork
from offsets.methods.words import phrase as _
from offsets.methods.work import Work

NATIONWIDE = ("average", "substitute")
# Two of the ten regional utilities have no row in the guideline's Table 4.
WITHOUT_A_ROW = {"chugoku": _("Chugoku Electric Power"), "okinawa": _("Okinawa Electric Power")}

_lazily = lazy(in_language, str)

OWN_FACTOR = Amount(
    "electricity_factor",
    _("Your electricity’s emission factor"),
    "kg-CO2/kWh",
    hint=_("Your supplier publishes it. It may be 0 for a renewable plan."),
    usual_most="1.5",
)


@lru_cache(maxsize=32)
def suppliers(factors: Snapshot) -> Options:
    rows = factors.table("electricity").items()
    listed: Options = {key: _lazily(figure.label_ja, figure.label_en) for key, figure in rows}
    return {**listed, **{key: name for key, name in WITHOUT_A_ROW.items() if key not in listed}}


def questions(default: str | None = "average") -> Fork:
    supplier = Choice(
        "electricity",
        _("Electricity supplier"),
        suppliers,
        default=default,
        optional=True,
        table="electricity",
    )
    return Fork(
        "supply",
        _("Which electricity?"),
        [
            Branch("listed", _("Choose from the list"), [supplier]),
            Branch("own", _("Enter my plan’s own factor"), [OWN_FACTOR]),
        ],
    )


def is_own(values: Mapping[str, Any], factors: Snapshot) -> bool:
    """Whether the factor is the user's or their supplier's, not a nationwide one."""
    supplier = values.get("electricity", "average")
    return "electricity_factor" in values or (
        supplier not in NATIONWIDE and f"electricity.{supplier}" in factors
    )


def factor(work: Work) -> Term:
    if "electricity_factor" in work:
        return work["electricity_factor"]
    supplier = work.get("electricity", "average")
    if supplier in WITHOUT_A_ROW and f"electricity.{supplier}" not in work.factors:
        message = gettext("%(supplier)s has no factor in %(revision)s, so the substitute value is used.")
        work.warnings.append(
            message % {"supplier": WITHOUT_A_ROW[supplier], "revision": work.factors.revision}
        )
        supplier = "substitute"
    return work.factor(f"electricity.{supplier}", _("Emission factor of electricity"))
