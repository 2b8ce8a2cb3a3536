"""Compiles the Japanese of every area into the one catalogue that Django reads.

Babel does it, so no machine needs gettext. The wheel's build runs this file too, without Django.
"""

import os
from pathlib import Path

JAPANESE_DIR = Path(__file__).resolve().parent / "locale" / "ja"
COMPILED = JAPANESE_DIR / "LC_MESSAGES" / "django.mo"


def areas() -> list[Path]:
    return sorted(JAPANESE_DIR.glob("*.po"))


def compile_if_stale() -> None:
    compiled_at = COMPILED.stat().st_mtime if COMPILED.exists() else 0
    if all(area.stat().st_mtime < compiled_at for area in areas()):
        return

    # Imported late: most starts have nothing to compile.
    from babel.messages import Catalog, mofile, pofile

    merged = Catalog(locale="ja", fuzzy=False)
    for area in areas():
        with area.open("rb") as file:
            for message in pofile.read_po(file, locale="ja", abort_invalid=True):
                if message.id:
                    merged[message.id] = message
    COMPILED.parent.mkdir(exist_ok=True)
    unfinished = COMPILED.with_suffix(f".{os.getpid()}.mo")
    with unfinished.open("wb") as file:
        mofile.write_mo(file, merged)
    unfinished.replace(COMPILED)
