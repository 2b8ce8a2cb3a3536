"""Finds the tables in a file, and tells a roster from bills by their headers."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from factors.sheets import Row, Sheet, check_data_rows, find_header, is_total_row, read_sheets, split_header
from offsets.spreadsheets.reader.columns import Guess, guess_all, guess_bill, guess_roster, unit_in
from offsets.spreadsheets.reader.periods import period_end
from offsets.spreadsheets.reader.table import BILLS, ROSTER, Table, listed


def find_tables(data: bytes) -> tuple[list[Table], list[str]]:
    """At least one table, and the names of the sheets that hold something else. Raises SheetError."""
    sheets = [sheet for sheet in read_sheets(data) if sheet.rows]
    visible = [sheet for sheet in sheets if not sheet.hidden] or sheets
    tables = [table for sheet in visible if (table := _roster(sheet) or _bills(sheet))]
    tables = tables or [_best_guess(max(visible, key=lambda sheet: len(sheet.rows)))]
    # An empty form beside the one that was filled in is nothing to choose between.
    tables = [table for table in tables if table.rows] or tables[:1]
    for table in tables:
        check_data_rows(len(table.rows) - sum(is_total_row(row.cells) for row in table.rows[-2:]))
    found = {table.sheet for table in tables}
    return tables, [sheet.name for sheet in sheets if sheet.name not in found]


def sheets_note(unread: Sequence[str]) -> list[str]:
    return [_("Sheets not read: %(list)s.") % {"list": listed(unread)}] if unread else []


def guess_meanings(table: Table) -> list[str]:
    headers = [table.header.cell(column) for column in range(table.width)]
    meanings = guess_all(headers, guess_roster if table.kind == ROSTER else guess_bill)
    if meanings.count("name") > 1:
        first = meanings.index("name")
        meanings = ["" if m == "name" and column != first else m for column, m in enumerate(meanings)]
    if "hour" in meanings:
        # Beside the hours, the day's own total would count everything twice.
        meanings = ["" if meaning == "electricity_kwh" else meaning for meaning in meanings]
    if table.kind == BILLS and "date" not in meanings and "" in meanings:
        # The dates' header is often left blank.
        unread = meanings.index("")
        filled = (
            column
            for column, m in enumerate(meanings)
            if not m and any(r.cell(column) for r in table.rows[:5])
        )
        meanings[next(filled, unread)] = "date"
    return meanings


def _header(rows: Sequence[Row], guess: Callable[[str], Guess]) -> int | None:
    def recognise(text: str) -> str | None:
        meaning = guess(text)[0]
        return text if meaning == "hour" else meaning or None

    return find_header(rows, recognise)


def _roster(sheet: Sheet) -> Table | None:
    index = _header(sheet.rows, guess_roster)
    if index is None:
        return None
    meanings = guess_all(sheet.rows[index].cells, guess_roster)
    is_roster = {"mode", "sector"} & set(meanings) and (len(meanings) > 1 or index == 0)
    return _table(ROSTER, sheet, index) if is_roster else None


def _bills(sheet: Sheet) -> Table | None:
    # A line such as 使用量(kWh) above the table is its title.
    wide = [row for row in sheet.rows[:50] if len(row.cells) > 1]
    found = _header(wide, guess_bill)
    if found is None or not set(guess_all(wide[found].cells, guess_bill)) - {"", "date", "year", "time"}:
        return None
    index = sheet.rows.index(wide[found])
    # 軽油 may be a cell of a roster whose columns have yet to be assigned.
    if find_header(sheet.rows[:index], lambda text: guess_roster(text)[0] or None, minimum=3) is not None:
        return None
    above = [cell for row in sheet.rows[:index] for cell in row.cells]
    table = _table(BILLS, sheet, index)
    return replace(table, header=_with_unit(table.header, above), ends_on=period_end(above))


def _with_unit(header: Row, above: Sequence[str]) -> Row:
    """An hourly download gives its unit once, in the line above the hours."""
    unit = unit_in(above[-1]) if above and "使用量" in above[-1] else ""
    lacking = (
        unit and guess_bill(cell)[0] == "hour" and not split_header(cell).unit for cell in header.cells
    )
    cells = (
        f"{cell} ({split_header(above[-1]).unit})" if lacks else cell
        for cell, lacks in zip(header.cells, lacking, strict=True)
    )
    return Row(header.number, tuple(cells))


def _best_guess(sheet: Sheet) -> Table:
    """On the web, its columns can still be assigned."""
    widths = [sum(map(bool, row.cells)) for row in sheet.rows[:50]]
    index = next(i for i, width in enumerate(widths) if 2 * width > max(widths))
    meanings = guess_all(sheet.rows[index].cells, guess_bill)
    is_bills = "date" in meanings and not any(guess_all(sheet.rows[index].cells, guess_roster))
    return _table(BILLS if is_bills else ROSTER, sheet, index)


def _table(kind: str, sheet: Sheet, header: int) -> Table:
    return Table(kind, sheet.name, sheet.rows[header], sheet.rows[header + 1 :], rows_above=header)
