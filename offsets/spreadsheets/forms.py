from functools import cached_property
from typing import Any

from django import forms
from django.forms import BoundField
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from factors.sheets import MAX_BYTES, SheetError
from factors.text import excerpt
from offsets.forms import PageForm
from offsets.methods.travel import ROUND_TRIP
from offsets.outings.models import VEHICLE
from offsets.spreadsheets.models import GRID, Upload
from offsets.spreadsheets.reader.bills import Bills, read_bills
from offsets.spreadsheets.reader.columns import BILL_MEANINGS, ROSTER_MEANINGS, roster_meanings
from offsets.spreadsheets.reader.finding import find_tables, guess_meanings
from offsets.spreadsheets.reader.roster import Roster, Setting, read_roster
from offsets.spreadsheets.reader.table import ROSTER


class UploadForm(PageForm):
    file = forms.FileField(
        label=_("A CSV or Excel (.xlsx) file"),
        help_text=_("Up to 10 MB and 20,000 rows. Nothing is counted until you have checked it."),
        allow_empty_file=True,
        error_messages={"required": _("Choose a file.")},
    )

    def clean_file(self) -> None:
        try:
            self.tables, self.other_sheets = find_tables(self.cleaned_data["file"].read(MAX_BYTES + 1))
        except SheetError as error:
            raise forms.ValidationError(str(error)) from error


class ChoicesForm(PageForm):
    """How to read an upload. Unbound, it shows what has been chosen so far, or else guessed."""

    def __init__(self, data: QueryDict | None, upload: Upload) -> None:
        super().__init__(data)
        self.upload, self.inventory = upload, upload.inventory
        self.sheet = int(upload.choices.get("sheet") or 0)
        self.table = upload.tables[self.sheet]
        if len(upload.tables) > 1:
            sheets = [(str(index), table.sheet) for index, table in enumerate(upload.tables)]
            self._ask("sheet", _("This workbook has several tables. Which one shall we read?"), sheets)
        self.guesses = guess_meanings(self.table)
        if self.table.kind == ROSTER:
            self._ask_about_roster()
        else:
            self._ask_about_bills()
        self.initial.update({name: upload.choices[name] for name in self.fields if name in upload.choices})

    def _ask_about_roster(self) -> None:
        ways = [("true", ROUND_TRIP.yes), ("false", ROUND_TRIP.no)]
        label = _("Some rows do not say whether they are one way or return. Which are they?")
        self._ask("round_trip", label, ways, initial="", widget=forms.RadioSelect)
        if sections := [(section.slug, section.label) for section in self.inventory.kind.sections]:
            self._ask("section", _("For rows that name no section"), [("", _("Choose one")), *sections])
        by_sector = "sector" in self.guesses or "mode" not in self.guesses
        self._ask_columns(
            roster_meanings() if by_sector else {**{g: g for g in self.guesses if g}, **ROSTER_MEANINGS}
        )

    def _ask_about_bills(self) -> None:
        grids = self.inventory.entries.filter(editor=GRID).select_related("bills").reverse()
        into = [
            (str(entry.pk), _("Add to the bills for %(period)s") % {"period": entry.bills}) for entry in grids
        ]
        if into:
            self._ask(
                "into",
                _("Where shall these go?"),
                [*into, ("", _("Keep them as a separate entry"))],
                help_text=_("Where both give the same bill for the same month, the file’s amount is used."),
                widget=forms.RadioSelect,
            )
        self._ask_columns(BILL_MEANINGS)

    def _ask_columns(self, meanings: dict[str, Any]) -> None:
        for column, guess in enumerate(self.guesses):
            example = next((row.cell(column) for row in self.table.rows[:20] if row.cell(column)), "")
            choices = [("", _("Do not read")), *meanings.items()]
            self._ask(
                self._column(column), self.table.heading(column), choices, guess, help_text=excerpt(example)
            )

    def _ask(
        self, name: str, label: Any, choices: list[Any], initial: str | None = None, **options: Any
    ) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=False, **options)
        self.initial[name] = choices[0][0] if initial is None else initial

    def _column(self, column: int) -> str:
        return f"column-{self.sheet}-{column}"

    def columns(self) -> list[BoundField]:
        return [self[self._column(column)] for column in range(len(self.guesses))]

    @cached_property
    def reading(self) -> Roster | Bills:
        meanings = [self.initial[field.name] for field in self.columns()]
        if self.table.kind != ROSTER:
            bills = read_bills(self.table, meanings, self.inventory.factors)
            if self.inventory.kind.sections:
                bills.refuse_header(
                    gettext("These are a household’s bills. Here, use a “sector” column instead.")
                )
            return bills
        vehicles = dict(self.inventory.entries.filter(editor=VEHICLE).values_list("who", "pk"))
        setting = Setting(self.initial["round_trip"], self.initial.get("section", ""), vehicles)
        return read_roster(self.table, meanings, self.inventory.factors, self.inventory.kind_slug, setting)
