"""Loads the revisions that ship in fixtures/. A revision's folder holds what differs from its parent."""

import csv
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from factors.columns import ACTION, FACTOR_COLUMNS, WITHDRAW
from factors.models import Edition, Erratum, Factor, Revision

ERRATA_FILE = "errata.csv"


def load_shipped_revisions() -> list[str]:
    """Add the revisions that the database lacks, and name them. One that it has is never touched."""
    present = set(Revision.objects.values_list("name", flat=True))
    missing = [row for row in _rows(settings.FACTOR_FIXTURES / "revisions.csv") if row["name"] not in present]
    with transaction.atomic():
        for row in missing:
            _load(row)
    return [row["name"] for row in missing]


def _load(row: dict[str, str]) -> None:
    edition, _created = Edition.objects.get_or_create(
        slug=row["name"].partition("/")[0],
        defaults={"title_ja": row["title_ja"], "title_en": row["title_en"]},
    )
    revision = Revision.objects.create(
        name=row["name"],
        edition=edition,
        parent=Revision.objects.get(name=row["parent"]) if row["parent"] else None,
        summary_ja=row["summary_ja"],
        summary_en=row["summary_en"],
    )
    folder = settings.FACTOR_FIXTURES / revision.name.replace("/", "-")
    revision.copy_parents_factors()
    rows = [row for path in sorted(folder.glob("*.csv")) if path.name != ERRATA_FILE for row in _rows(path)]
    revision.write_factors(
        (_factor(revision, row) for row in rows if row.get(ACTION.name) != WITHDRAW),
        withdrawn=[row["key"] for row in rows if row.get(ACTION.name) == WITHDRAW],
    )
    if (folder / ERRATA_FILE).exists():
        Erratum.objects.bulk_create(
            Erratum(revision=revision, keys=erratum.pop("keys").split(), **erratum)
            for erratum in _rows(folder / ERRATA_FILE)
        )
    revision.published_at = timezone.now()
    # A publisher's choice of default stands.
    revision.is_default = bool(row["default"]) and not Revision.objects.filter(is_default=True).exists()
    revision.save()


def _factor(revision: Revision, row: dict[str, str]) -> Factor:
    values: dict[str, Any] = {column.field: row[column.name] for column in FACTOR_COLUMNS}
    return Factor(revision=revision, **{**values, "data_year": values["data_year"] or None})


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
