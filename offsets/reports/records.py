"""What a report is drawn from: a finalised version, or the inventory as it stands."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import islice

from django.conf import settings
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import translation

from offsets import charts
from offsets.kinds import KINDS
from offsets.ledger import locked
from offsets.methods.tally import Tally
from offsets.models import Entry, Inventory
from offsets.offsetting.status import Status
from offsets.organisations.summary import Summary
from offsets.reports.describing import Json, as_given, describe_entry, describe_inventory
from offsets.reports.models import FrozenEntry, Verdict, Version

BATCH = 500


@dataclass(frozen=True)
class Record:
    inventory: Inventory
    version: Version | None

    @classmethod
    def of(cls, inventory: Inventory, number: int | None = None) -> "Record":
        """That version; or with no number, the one in force if the inventory is finalised."""
        if number is not None:
            return cls(inventory, get_object_or_404(inventory.versions, number=number))
        return cls(inventory, inventory.versions.first() if inventory.finalised else None)

    @cached_property
    def head(self) -> Json:
        return _in_language(self.version.head) if self.version else describe_inventory(self.inventory)

    @property
    def size(self) -> int:
        return Tally(self.head["sums"]).entries

    def entries(self, start: int = 0, stop: int | None = None) -> Iterator[Json]:
        if self.version:
            frozen = self.version.entries.values_list("described", flat=True)[start:stop]
            described = map(_in_language, frozen.iterator(BATCH))
        else:
            described = map(describe_entry, _with_evidence(self.inventory)[start:stop].iterator(BATCH))
        return ({**entry, "number": number} for number, entry in enumerate(described, start + 1))

    def given_entries(self) -> Iterator[Json]:
        if self.version:
            return (entry["given"] for entry in self.entries())
        return map(as_given, self.inventory.entries.select_related("note").iterator(BATCH))

    @cached_property
    def status(self) -> Status:
        """Credits come after a calculation, so they are no part of a version."""
        return Status.of(self.inventory, Decimal(self.head["offset_kg"]))

    @cached_property
    def verdicts(self) -> list[Verdict]:
        return list(self.version.verdicts.all()) if self.version else []

    @property
    def period(self) -> list[date]:
        days = (self.head["details"]["starts_on"], self.head["details"]["ends_on"])
        return [date.fromisoformat(day) for day in dict.fromkeys(days) if day]

    @property
    def chart(self) -> list[charts.Bar]:
        if self.summary.rows:
            return self.summary.chart
        return charts.bars((label, Decimal(kg)) for label, kg in self.head["sectors"])

    @cached_property
    def summary(self) -> Summary:
        details = self.head["details"]
        return Summary(KINDS[details["kind"]], Tally(self.head["sums"]), details["facts"])


def finalise(inventory: Inventory) -> None:
    """Freeze the inventory as its next version. Doing so twice makes one."""
    with locked(inventory, even_if_final=True):
        if inventory.finalised:
            return
        head = _in_every_language(lambda: describe_inventory(inventory))
        version = inventory.versions.create(number=inventory.versions.count() + 1, head=head)
        version.files.set(inventory.files.filter(entry__isnull=False))
        numbered = enumerate(_with_evidence(inventory).iterator(BATCH), 1)
        while batch := list(islice(numbered, BATCH)):
            FrozenEntry.objects.bulk_create(_frozen(version, number, entry) for number, entry in batch)
        inventory.finalised = True
        inventory.save(update_fields=["finalised"])


def reopen(inventory: Inventory) -> None:
    with locked(inventory, even_if_final=True):
        inventory.finalised = False
        inventory.save(update_fields=["finalised"])


def _frozen(version: Version, number: int, entry: Entry) -> FrozenEntry:
    def describe() -> Json:
        # A result holds sentences in the language that it was worked out in.
        vars(entry).pop("result", None)
        return describe_entry(entry)

    return FrozenEntry(version=version, number=number, described=_in_every_language(describe))


def _with_evidence(inventory: Inventory) -> QuerySet[Entry]:
    return inventory.entries.select_related("note").prefetch_related("files")


def _in_every_language(describe: Callable[[], Json]) -> dict[str, Json]:
    described = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            described[language] = describe()
    return described


def _in_language(described: dict[str, Json]) -> Json:
    return described[translation.get_language() or settings.LANGUAGE_CODE]
