"""Works out a file with the published factors, for the `calculate` command and the API."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from factors import store
from factors.models import Revision
from factors.sheets import SheetError
from factors.snapshot import Snapshot
from factors.text import excerpt
from offsets.methods.document import InvalidDocument, Json, each_result, read_document, refusal, write_results
from offsets.methods.work import Result
from offsets.spreadsheets.reader.bills import read_bills
from offsets.spreadsheets.reader.finding import find_tables, guess_meanings, sheets_note
from offsets.spreadsheets.reader.roster import read_roster
from offsets.spreadsheets.reader.table import ROSTER, Fault, Table, listed

# A spreadsheet's title may start with a bracket too.
_JSON_START = re.compile(r'\s*(\{|\[\s*[\]\[{"])')


@dataclass(frozen=True)
class Calculated:
    # Each with its spreadsheet's `row` or `months`. Going through them may raise InvalidDocument.
    results: Iterable[tuple[Result, Json]]
    revision: str
    # What a spreadsheet's reader left out or assumed.
    notes: Sequence[str] = ()

    def as_json(self) -> list[bytes]:
        return write_results(self.results, self.revision, self.notes)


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


def calculate_json(data: bytes, revision: str | None = None) -> Calculated:
    """Raises InvalidDocument."""
    document = read_document(data)
    factors = published_factors(revision or document.get("revision"))
    return Calculated(((result, {}) for _index, result in each_result(document, factors)), factors.revision)


def calculate_file(data: bytes, revision: str | None = None, sheet: str | None = None) -> Calculated:
    """JSON, a roster or bills, told apart by content. Raises InvalidDocument."""
    if _JSON_START.match(data[:4096].decode(json.detect_encoding(data), "ignore")):
        return calculate_json(data, revision)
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
        results = ((line.result, {"row": line.row}) for line in roster.lines if line.result)
        return Calculated(results, factors.revision, roster.doubts + roster.notes + notes)
    bills = read_bills(table, guess_meanings(table), factors)
    if not bills.result:
        raise _invalid(bills.faults)
    return Calculated([(bills.result, {"months": bills.months})], factors.revision, bills.notes + notes)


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
