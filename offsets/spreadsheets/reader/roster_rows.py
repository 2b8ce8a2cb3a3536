"""Which of a roster's rows count, and what their ditto marks stand for."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from django.utils.translation import gettext as _

from factors.sheets import Row
from offsets.spreadsheets.reader import words
from offsets.spreadsheets.reader.table import Reading, listed


def rows_to_count(roster: Reading, telling: Sequence[int]) -> Iterator[Row]:
    return _attending(roster, _with_dittos(roster.data_rows(telling)))


def _with_dittos(rows: Iterable[Row]) -> Iterator[Row]:
    above = None
    for row in rows:
        if above and any(map(words.is_ditto, row.cells)):
            cells = (above.cell(c) if words.is_ditto(cell) else cell for c, cell in enumerate(row.cells))
            row = Row(row.number, tuple(cells))
        above = row
        yield row


def _attending(roster: Reading, rows: Iterable[Row]) -> Iterator[Row]:
    asked, mode = roster.column_of("attending"), roster.column_of("mode")
    absent = []
    for row in rows:
        attends = mode is None or not words.says_absent(row.cell(mode))
        if attends and asked is not None and not words.is_blank(row.cell(asked)):
            # What cannot be read is reported with the row's other mistakes.
            with suppress(ValueError):
                attends = words.read_attending(row.cell(asked))
        if attends:
            yield row
        else:
            absent.append(row.number)
    if absent:
        roster.warnings.append(_("Rows not counted, being absent: %(list)s.") % {"list": listed(absent)})
