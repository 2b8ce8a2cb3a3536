"""The form for a household's bills: a row for each month and a column for each bill."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from factors.numbers import plain
from factors.snapshot import Snapshot
from factors.unit_names import unit_name
from offsets import charts
from offsets.forms import StaleAwareForm, fingerprint
from offsets.methods import electricity
from offsets.methods.problems import InvalidAnswers
from offsets.methods.questions import Amount, Count
from offsets.methods.sectors.household import PEOPLE
from offsets.methods.work import Result
from offsets.models import Entry
from offsets.spreadsheets.reader import months as monthly
from offsets.spreadsheets.saving import HOUSEHOLD_ANSWERS, household_of

YEARS_OFFERED = 6
DAYS = Count(monthly.DAYS, _("Days covered"), "day")


def _number(label: Any, help_text: Any = "", **attrs: str) -> forms.CharField:
    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off", "class": "short", **attrs})
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=100, widget=widget)


def _rows_for(names: set[str]) -> int:
    """As many rows as these fields are in: at least a year's, and a year more if that button was pressed."""
    rows = range(monthly.MOST_MONTHS)
    in_use = [row + 1 for row in rows if any(f"{name}-{row}" in names for name in monthly.QUESTIONS)]
    return min(max([12, *in_use]) + (12 if "more" in names else 0), monthly.MOST_MONTHS)


class GridForm(StaleAwareForm):
    people = _number(PEOPLE.label, _("Including you. You may leave it blank."))
    electricity_factor = _number(
        electricity.OWN_FACTOR.label, _("In kg-CO₂/kWh. It replaces the supplier’s.")
    )
    city_gas_factor = _number(_("Your city gas’s emission factor"), "kg-CO₂/m³")

    def __init__(self, data: Mapping[str, Any] | None, entry: Entry | None, factors: Snapshot) -> None:
        self.entry, self.factors = entry, factors
        saved = entry.bills.months if entry else {}
        now = f"{timezone.localdate():%Y-%m}"
        first = min(saved, default=monthly.shifted(now, -12))
        offered = sorted(
            {first, *(monthly.shifted(now, -back) for back in range(12 * YEARS_OFFERED))}, reverse=True
        )
        initial = {**household_of(entry), "first": first}
        for index in range(monthly.span(saved) if saved else 0):
            initial |= {
                f"{name}-{index}": text for name, text in saved.get(monthly.shifted(first, index), {}).items()
            }

        typed = data or {}
        self.first = typed["first"] if typed.get("first") in offered else first
        self.count = _rows_for({*initial, *typed})
        self.questions: dict[str, Amount] = dict(monthly.QUESTIONS)
        if any(name.startswith(monthly.DAYS) for name in (*initial, *typed)):
            self.questions = {monthly.DAYS: DAYS, **self.questions}
        super().__init__(data, initial=initial)
        self._add_fields(offered)
        self.initial["seen"] = fingerprint([saved, household_of(entry)])
        self.months: monthly.Months = {}
        self.result: Result | None = None

    def _add_fields(self, offered: list[str]) -> None:
        self.fields["first"] = forms.ChoiceField(
            label=_("First month"), choices=[(m, monthly.month_name(m)) for m in offered]
        )
        self.fields["electricity"] = forms.ChoiceField(
            label=_("Electricity supplier"),
            choices=[("", _("I don’t know")), *electricity.suppliers(self.factors).items()],
            required=False,
        )
        for index in range(self.count):
            for name, question in self.questions.items():
                labels = {"aria-labelledby": f"month-{index} bill-{name}"}
                self.fields[f"{name}-{index}"] = _number(question.label, **labels)

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data
        cells = {monthly.shifted(self.first, index): self._cells(index, typed) for index in range(self.count)}
        self.months = monthly.overlaid({}, cells)
        self.household = {name: typed[name] for name in HOUSEHOLD_ANSWERS if typed.get(name)}
        if "electricity_factor" in self.household:
            self.household.pop("electricity", None)
        self._work_out()
        # A double click is stale too, but brings what is saved already, though perhaps spelt another way.
        answers = self.result and self.result.answers
        is_saved = self.entry and (self.months, answers) == (self.entry.bills.months, self.entry.answers)
        return typed if is_saved else super().clean()

    def _work_out(self) -> None:
        if self.errors:
            return
        if not self.months:
            self.add_error(None, _("Enter at least one amount."))
            return
        try:
            self.result = monthly.work_out(self.months, self.household, self.factors)
        except InvalidAnswers as invalid:
            for problem in invalid.problems:
                self.add_error(problem.answer if problem.answer in self.fields else None, problem.message)

    def _cells(self, index: int, cleaned: Mapping[str, str]) -> dict[str, str]:
        month, cells = monthly.shifted(self.first, index), {}
        for name, question in self.questions.items():
            if not (text := cleaned.get(f"{name}-{index}")):
                continue
            try:
                amount = question.read_number(text)
                if question is DAYS and amount > monthly.days_in(month):
                    raise ValueError(gettext("The month does not have that many days."))
            except ValueError as error:
                self.add_error(f"{name}-{index}", f"{monthly.month_name(month)} · {question.label}: {error}")
            else:
                cells[name] = plain(amount)
        return cells

    def columns(self) -> list[tuple[str, Any, str]]:
        return [(name, q.label, unit_name(q.unit, plural=True)) for name, q in self.questions.items()]

    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (
                monthly.month_name(monthly.shifted(self.first, index)),
                [self[f"{name}-{index}"] for name in self.questions],
            )
            for index in range(self.count)
        ]

    @property
    def can_grow(self) -> bool:
        return self.count < monthly.MOST_MONTHS

    def figures(self) -> dict[str, Any]:
        errors = [messages[0] for name, messages in self.errors.items() if name != "__all__"]
        totals = monthly.totals(self.months)
        figures: dict[str, Any] = {
            "mistake": next(iter(errors), ""),
            "totals": [(name, totals.get(name)) for name in self.questions],
        }
        if self.result:
            figures |= {
                "result": self.result,
                "period": self.result.work.show("months"),
                "warnings": [*monthly.coverage(self.months), *self.result.warnings],
                "chart": monthly_chart(self.months, self.household, self.factors),
            }
        return figures


def monthly_chart(
    months: monthly.Months, household: Mapping[str, str], factors: Snapshot
) -> list[charts.Bar]:
    def label(month: str) -> str:
        days = months[month].get(monthly.DAYS)
        text = gettext("%(month)s (%(days)s of its days)") if days else "%(month)s"
        return text % {"month": monthly.month_name(month), "days": days}

    return charts.bars(
        (label(m), monthly.work_out({m: cells}, household, factors).kg) for m, cells in months.items()
    )
