from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from offsets.forms import NumberText, PageForm, StaleAwareForm, Textarea
from offsets.kinds import Kind
from offsets.models import Inventory
from offsets.organisations.models import SectionNotes, Throughput

APRIL = 4
YEARS_BACK = 25


def fiscal_year_of(day: date) -> int:
    return day.year if day.month >= APRIL else day.year - 1


def period_of(fiscal_year: int) -> dict[str, Any]:
    return {"starts_on": date(fiscal_year, APRIL, 1), "ends_on": date(fiscal_year + 1, APRIL - 1, 31)}


def last_fiscal_year() -> int:
    return fiscal_year_of(timezone.localdate()) - 1


def _fiscal_years() -> list[tuple[int, str]]:
    text, newest = gettext("Fiscal %(year)d (April %(year)d to March %(next)d)"), last_fiscal_year() + 1
    return [
        (year, text % {"year": year, "next": year + 1}) for year in range(newest, newest - YEARS_BACK, -1)
    ]


class StartForm(PageForm):
    name = forms.CharField(
        label=_("Name of the facility or organisation (optional)"), max_length=80, required=False
    )
    year = forms.TypedChoiceField(
        label=_("Fiscal year"), choices=_fiscal_years, coerce=int, initial=last_fiscal_year
    )

    def start(self, kind: Kind) -> Inventory:
        name, year = self.cleaned_data["name"] or kind.label, self.cleaned_data["year"]
        title = gettext("%(name)s, fiscal %(year)d") % {"name": name, "year": year}
        return Inventory.objects.start(kind, title=title, purpose_slug=kind.purpose_slug, **period_of(year))


class NotesForm(StaleAwareForm, forms.ModelForm):  # type: ignore[type-arg]
    coverage = NumberText(
        label=_("Coverage (%)"),
        help_text=_("How much of the category the entries cover, by weight or by cost."),
        units=["%", "パーセント"],
    )

    class Meta:
        model = SectionNotes
        fields = ["source", "effort", "coverage", "gaps"]
        widgets = dict.fromkeys(("source", "effort", "gaps"), Textarea)
        help_texts = {
            "source": _("For example: purchasing records, or the figures gathered for a CSR report."),
            "effort": _("For example: two people for three days."),
        }

    def clean_coverage(self) -> str:
        coverage: str = self.cleaned_data["coverage"]
        if coverage and Decimal(coverage) > 100:
            raise forms.ValidationError(_("Coverage cannot be more than 100 percent."))
        return coverage


class ThroughputForm(StaleAwareForm, forms.ModelForm):  # type: ignore[type-arg]
    treated_m3 = NumberText(
        label=_("Sewage treated (m³)"),
        help_text=_("In the whole period. Enter 8,000,000 for 8,000 thousand m³."),
        units=["m³", "立方メートル", "立米"],
    )

    class Meta:
        model = Throughput
        fields = ["treated_m3"]

    def clean_treated_m3(self) -> str:
        treated: str = self.cleaned_data["treated_m3"]
        if treated and not Decimal(treated):
            raise forms.ValidationError(_("This cannot be zero, because we divide by it."))
        return treated
