import json
import sys
from collections.abc import Iterator
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from config import terminal
from factors.numbers import grouped
from offsets.calculator import calculate_json
from offsets.methods.document import MOST_BYTES, InvalidDocument, Json, refusal, write_results
from offsets.methods.rounding import shown
from offsets.methods.tally import Tally
from offsets.methods.work import Result


class Command(BaseCommand):
    help = "Work out the entries of a file, and store nothing."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="a path, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print JSON, errors included")
        parser.add_argument("--revision", help="use this revision, whatever the file says")
        parser.add_argument("--language", choices=["ja", "en"], default=terminal.language())

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            try:
                results, revision = calculate_json(_read(options["file"]), options["revision"])
            except InvalidDocument as invalid:
                if options["json"]:
                    self.write_json({"errors": invalid.errors})
                else:
                    self.stderr.write("\n".join(map(_error_line, invalid.errors)))
                sys.exit(1)
            if options["json"]:
                self.write_json(write_results(results, revision))
            else:
                self.stdout.write("\n".join(_table(results, revision)))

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


def _error_line(error: Json) -> str:
    entry = None if error["entry"] is None else _("Entry %(number)d") % {"number": error["entry"] + 1}
    return ": ".join(filter(None, (entry, error["answer"], error["message"])))


def _table(results: list[Result], revision: str) -> Iterator[str]:
    total = Tally.sum(map(Tally.of, results))
    rows = [("#", _("Entry"), _("Level"), "kg-CO2e")]
    for number, result in enumerate(results, 1):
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
    yield _("Factors: %(revision)s") % {"revision": revision}
    for number, result in enumerate(results, 1):
        yield from (f"! {number}: {warning}" for warning in result.warnings)
    yield from (f"! {warning}" for warning in total.warnings)
