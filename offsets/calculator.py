"""Works out a file with the published factors, for the `calculate` command and the API."""

import json
import re
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from factors import store
from factors.models import Revision
from factors.sheets import SheetError
from factors.snapshot import Snapshot
from factors.text import excerpt
from offsets.methods.document import InvalidDocument, Json, calculate_entries, read_document, refusal
from offsets.methods.work import Result
from offsets.spreadsheets.reader.bills import read_bills
from offsets.spreadsheets.reader.finding import find_tables, guess_meanings, sheets_note
from offsets.spreadsheets.reader.roster import read_roster
from offsets.spreadsheets.reader.table import ROSTER, Fault, Table, listed

# A spreadsheet's title may start with a bracket too.
_JSON_START = re.compile(r'\s*(\{|\[\s*[\]\[{"])')


@dataclass(frozen=True)
class Calculated:
    results: list[Result]
    revision: str
    # Of a spreadsheet: each result's row if it has one, what was left out or assumed, and the bills' months.
    rows: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    months: Json = field(default_factory=dict)


def published_factors(name: object) -> Snapshot:
    """The named revision, or the default one for no name."""
    revisions = dict(Revision.objects.published().values_list("name", "is_default"))
    if name is None:
        name = next(name for name, is_default in revisions.items() if is_default)
    if not isinstance(name, str) or name not in revisions:
        message = _("“%(name)s” is not a published revision. Choose from: %(names)s.")
        raise InvalidDocument(
            refusal(message % {"name": excerpt(str(name)), "names": ", ".join(revisions)}, "revision")
        )
    return store.snapshot(name)


def calculate_json(data: bytes, revision: str | None = None) -> tuple[list[Result], str]:
    """The results, and the revision that gave them. Raises InvalidDocument."""
    document = read_document(data)
    factors = published_factors(revision or document.get("revision"))
    return calculate_entries(document, factors), factors.revision


def calculate_file(data: bytes, revision: str | None = None, sheet: str | None = None) -> Calculated:
    """JSON, a roster or bills, told apart by content. Raises InvalidDocument."""
    if _JSON_START.match(data[:4096].decode(json.detect_encoding(data), "ignore")):
        return Calculated(*calculate_json(data, revision))
    factors = published_factors(revision)
    try:
        tables, other_sheets = find_tables(data)
    except SheetError as error:
        raise _invalid([Fault(error.message, error.row)]) from error
    table = _chosen(tables, sheet)
    notes = sheets_note([*(other.sheet for other in tables if other is not table), *other_sheets])
    if table.kind == ROSTER:
        roster = read_roster(table, guess_meanings(table), factors)
        if roster.faults:
            raise _invalid(roster.faults)
        results = [line.result for line in roster.lines if line.result]
        return Calculated(
            results, factors.revision, [line.row for line in roster.lines], roster.notes + notes
        )
    bills = read_bills(table, guess_meanings(table), factors)
    if not bills.result:
        raise _invalid(bills.faults)
    return Calculated([bills.result], factors.revision, notes=bills.notes + notes, months=bills.months)


def _chosen(tables: list[Table], sheet: str | None) -> Table:
    matching = [table for table in tables if sheet in (None, table.sheet)]
    if len(matching) != 1:
        message = _("Choose one of these sheets with --sheet: %(list)s.")
        raise _invalid([Fault(message % {"list": listed([table.sheet for table in tables])})])
    return matching[0]


def _invalid(faults: list[Fault]) -> InvalidDocument:
    return InvalidDocument(
        *({**refusal(f.message, f.answer), "row": f.row, "column": f.letter} for f in faults)
    )
