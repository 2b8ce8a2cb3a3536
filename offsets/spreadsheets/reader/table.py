"""A table found in a file, and what reading it can give."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, Self

from django.utils.translation import gettext as _

from factors.numbers import plain
from factors.sheets import Row, column_letter, is_total_row
from factors.text import excerpt
from offsets.spreadsheets.reader.words import is_blank, is_ditto

ROSTER, BILLS = "roster", "bills"
MOST_LISTED = 20
_REMARK = re.compile(r"[※*＊#]|注[:：)）意記\d]|備考|以上$|notes?\b", re.IGNORECASE)
_SCIENTIFIC = re.compile(r"[0-9](\.[0-9]{1,20})?[eE][-+][0-9][0-9]?")
_SPLIT_NUMBER = re.compile(r"(^|\t)\d{1,3}\t\d{3}(\.\d+)?[^\d\t]*(\t|$)")


@dataclass(frozen=True)
class Table:
    """Of what stood above the header, which may name a customer, only the period's end is kept."""

    kind: str
    sheet: str
    header: Row
    rows: Sequence[Row]
    rows_above: int = 0
    ends_on: date | None = None

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in (self.header, *self.rows))

    def heading(self, column: int) -> str:
        return " ".join(
            filter(None, (column_letter(column), excerpt(" ".join(self.header.cell(column).split()))))
        )

    def as_json(self) -> dict[str, Any]:
        rows = [(row.number, row.cells) for row in (self.header, *self.rows)]
        ends_on = self.ends_on and self.ends_on.isoformat()
        return {
            "kind": self.kind,
            "sheet": self.sheet,
            "rows": rows,
            "above": self.rows_above,
            "ends": ends_on,
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        header, *rows = (Row(number, tuple(cells)) for number, cells in stored["rows"])
        ends_on = date.fromisoformat(stored["ends"]) if stored["ends"] else None
        return cls(stored["kind"], stored["sheet"], header, rows, stored["above"], ends_on)


@dataclass(frozen=True, slots=True)
class Fault:
    message: str
    row: int | None = None
    column: int | None = None
    answer: str | None = None

    @property
    def letter(self) -> str | None:
        return None if self.column is None else column_letter(self.column)

    def __str__(self) -> str:
        return located(self.message, self.row, self.letter)


def located(message: str, row: int | None, letter: str | None) -> str:
    where = _("Row %(row)d, column %(column)s: %(message)s") if letter else _("Row %(row)d: %(message)s")
    return message if row is None else where % {"row": row, "column": letter, "message": message}


@dataclass
class Reading:
    """One pass over a table, given what each column means. A column that means "" is not read."""

    table: Table
    meanings: Sequence[str]
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    passed_over: list[int] = field(default_factory=list)

    def column_of(self, meaning: str | None) -> int | None:
        return self.meanings.index(meaning) if meaning in self.meanings else None

    def refuse_header(self, message: str, column: int | None = None, answer: str | None = None) -> None:
        self.faults.append(Fault(message, self.table.header.number, column, answer))

    def refuse_twins(self, *repeatable: str) -> None:
        for column, meaning in enumerate(self.meanings):
            if meaning and meaning not in repeatable and (first := self.meanings.index(meaning)) != column:
                message = _(
                    "“%(first)s” and “%(second)s” seem to hold the same thing. Keep only one of them."
                )
                headings = {"first": self.table.heading(first), "second": self.table.heading(column)}
                self.refuse_header(message % headings, column, meaning)

    def data_rows(self, telling: Sequence[int]) -> Iterator[Row]:
        """Without totals, remarks and repeated headers. A row that fills a `telling` column is no total."""
        read = [column for column, meaning in enumerate(self.meanings) if meaning]
        for row in self.table.rows:
            filled = [cell for cell in row.cells if cell]
            is_told = any(row.cell(column) and not is_total_row([row.cell(column)]) for column in telling)
            if (
                row.cells == self.table.header.cells
                or (len(filled) == 1 and _REMARK.match(filled[0]))
                or all(is_blank(row.cell(column)) for column in read)
                or (not is_told and any(is_total_row([cell]) for cell in filled))
            ):
                self.passed_over.append(row.number)
            else:
                yield Row(row.number, tuple(map(_written_out, row.cells)))

    def overflow(self, row: Row) -> Fault | None:
        """In a CSV file, 1,200 with no quotation marks is two cells, and shifts the rest."""
        if (
            self.table.sheet
            or len(row.cells) <= len(self.table.header.cells)
            or self.meanings[len(row.cells) - 1]
        ):
            return None
        if not _SPLIT_NUMBER.search("\t".join(row.cells)):
            return None
        message = _("This row has more cells than the header. Is there a comma inside a number?")
        return Fault(message, row.number, len(row.cells) - 1)

    @property
    def unread_columns(self) -> list[int]:
        unread = (column for column, meaning in enumerate(self.meanings) if not meaning)
        return [c for c in unread if any(row.cell(c) for row in (self.table.header, *self.table.rows))]

    @property
    def notes(self) -> list[str]:
        """Everything that was left out or assumed."""
        notes = list(self.warnings)
        if columns := self.unread_columns:
            notes.append(
                _("Columns not read: %(list)s.") % {"list": listed(list(map(self.table.heading, columns)))}
            )
        if self.table.rows_above:
            notes.append(
                _("Row %(row)d is the header. The rows above it are not read.")
                % {"row": self.table.header.number}
            )
        if self.passed_over:
            message = _("Rows not counted, being totals, remarks or headers: %(list)s.")
            notes.append(message % {"list": listed(self.passed_over)})
        return notes


def with_dittos(rows: Iterable[Row]) -> Iterator[Row]:
    """〃 stands for the cell above it."""
    above = None
    for row in rows:
        if above and any(map(is_ditto, row.cells)):
            cells = (above.cell(c) if is_ditto(cell) else cell for c, cell in enumerate(row.cells))
            row = Row(row.number, tuple(cells))
        above = row
        yield row


def _written_out(cell: str) -> str:
    """A CSV file holds numbers as Excel showed them, which may be 8.5E+01."""
    return plain(Decimal(cell)) if _SCIENTIFIC.fullmatch(cell) else cell


def listed(things: Sequence[object]) -> str:
    more = [f"… ({len(things):,})"] if len(things) > MOST_LISTED else []
    return _(", ").join([*map(str, things[:MOST_LISTED]), *more])
