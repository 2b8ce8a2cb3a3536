import json
import sys
from collections.abc import Iterator
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from config import terminal
from factors.numbers import grouped
from offsets.calculator import Calculated, calculate_file
from offsets.methods.document import MOST_BYTES, InvalidDocument, Json, refusal, write_results
from offsets.methods.rounding import shown
from offsets.methods.tally import Tally
from offsets.spreadsheets.reader.table import located


class Command(BaseCommand):
    help = "Work out a JSON file, a roster or a household’s bills, and store nothing."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="a path, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print JSON, errors included")
        parser.add_argument("--revision", help="use this revision, whatever the file says")
        parser.add_argument("--sheet", help="the sheet to read, in a workbook with several tables")
        parser.add_argument("--language", choices=["ja", "en"], default=terminal.language())

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            try:
                calculated = calculate_file(_read(options["file"]), options["revision"], options["sheet"])
            except InvalidDocument as invalid:
                if options["json"]:
                    self.write_json({"errors": invalid.errors})
                else:
                    self.stderr.write("\n".join(map(_error_line, invalid.errors)))
                sys.exit(1)
            if options["json"]:
                self.write_json(_document(calculated))
            else:
                self.stdout.write("\n".join(_table(calculated)))

    def write_json(self, document: Json) -> None:
        self.stdout.write(json.dumps(document, ensure_ascii=False))


def _read(path: str) -> bytes:
    if path == "-":
        return sys.stdin.buffer.read(MOST_BYTES + 1)
    try:
        with open(path, "rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        message = _("Cannot read %(path)s: %(cause)s.") % {"path": path, "cause": error.strerror}
        raise InvalidDocument(refusal(message)) from error


def _document(calculated: Calculated) -> Json:
    document = write_results(calculated.results, calculated.revision)
    document["warnings"] += calculated.notes
    for entry, row in zip(document["entries"], calculated.rows, strict=False):
        entry["row"] = row
    if calculated.months:
        document["entries"][0]["months"] = calculated.months
    return document


def _error_line(error: Json) -> str:
    if "row" in error:
        return located(error["message"], error["row"], error["column"])
    entry = None if error["entry"] is None else _("Entry %(number)d") % {"number": error["entry"] + 1}
    return ": ".join(filter(None, (entry, error["answer"], error["message"])))


def _table(calculated: Calculated) -> Iterator[str]:
    results = calculated.results
    numbered = list(zip(calculated.rows or range(1, len(results) + 1), results, strict=True))
    total = Tally.sum(map(Tally.of, results))
    rows = [("#", _("Entry"), _("Level"), "kg-CO2e")]
    for number, result in numbered:
        rows.append(
            (
                str(number),
                f"{result.sector.label}: {result.summary}",
                str(result.level),
                grouped(shown(result.kg)),
            )
        )
    rows += [
        ("", _("Total"), "", grouped(shown(total.kg))),
        ("", _("Reported figure"), "", grouped(total.reported_kg)),
        ("", _("Amount to offset"), "", grouped(total.offset_kg)),
    ]
    yield from terminal.table(rows, right=(0, 2, 3))
    yield ""
    yield _("Factors: %(revision)s") % {"revision": calculated.revision}
    for number, result in numbered:
        yield from (f"! {number}: {warning}" for warning in result.warnings)
    yield from (f"! {warning}" for warning in (*total.warnings, *calculated.notes))
