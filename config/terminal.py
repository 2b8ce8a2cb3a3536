"""What commands need in order to talk to a person."""

import os
import unicodedata
from collections.abc import Iterator, Sequence


def language() -> str:
    """Japanese where the shell's locale is, and English elsewhere."""
    locale = next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), "")
    return "ja" if locale.startswith("ja") else "en"


def table(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> Iterator[str]:
    """Lines with their columns aligned, those numbered in `right` to the right."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        padding = (" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
        cells = (
            pad + c if i in right else c + pad for i, (c, pad) in enumerate(zip(row, padding, strict=True))
        )
        yield "  ".join(cells).rstrip()


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
