"""Serial numbers as people copy them from a certificate: singly or as runs, in any width or case."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from factors.text import fold

DIGITS = 60

_LIST_SEPARATOR = re.compile(r"[\n;、]|,(?!\d{3}(?!\d))")
_RUN_SEPARATOR = re.compile(r"\s*(?:[~〜]|から)\s*|\s+(?:to|[-–—])\s+", re.IGNORECASE)
_WHOLE_SERIAL = re.compile(r"[A-Za-z].*\d")
_REMARK = re.compile(r"\([^()]*\)")
_PROSE = re.compile(r"[ぁ-ゖ]|[0-9]年")
# These two registries write a block's first and last numbers inside one serial.
_GOLD_STANDARD = re.compile(
    r"(?P<before>GS1-.+)-(?P<first>[0-9]{1,20})-(?P<last>[0-9]{1,20})(?P<after>)", re.I
)
_VERRA = re.compile(
    r"(?P<before>[0-9]+)-(?P<first>[0-9]{1,20})-(?P<last>[0-9]{1,20})(?P<after>-VC[SU]-.+)", re.I
)


@dataclass(frozen=True)
class Run:
    stem: str
    first: str
    last: str
    typed: str = field(compare=False)

    def overlaps(self, other: "Run") -> bool:
        return self.stem == other.stem and self.first <= other.last and other.first <= self.last


def runs_in(text: str) -> Iterator[Run]:
    """Remarks in brackets, and words such as "to follow" or 1月に発行予定, are no serial number."""
    for item in _LIST_SEPARATOR.split(_REMARK.sub(" ", unicodedata.normalize("NFKC", text))):
        words = _RUN_SEPARATOR.sub("~", item.strip().removesuffix("まで")).split()
        side_by_side = all(_WHOLE_SERIAL.match(word) for word in words)
        for typed in words if side_by_side else [" ".join(words)]:
            if "~" not in typed and (block := _GOLD_STANDARD.fullmatch(typed) or _VERRA.fullmatch(typed)):
                low, high = sorted((block["first"].zfill(DIGITS), block["last"].zfill(DIGITS)))
                yield Run(_digest(fold(block["before"] + block["after"])), low, high, typed)
            elif re.search(r"[0-9]", typed) and not _PROSE.search(typed):
                yield from _runs(typed)


def _runs(typed: str) -> Iterator[Run]:
    ends = [_split(end) for end in typed.split("~")]
    (stem, first), (last_stem, last) = ends[0], ends[-1]
    if len(ends) == 2 and first and last and last_stem in (stem, ""):
        # The end of a run may give only the digits that differ: JC-400-101~110.
        last = last if last_stem else first[: max(len(first) - len(last), 0)] + last
        low, high = sorted((first.zfill(DIGITS), last.zfill(DIGITS)))
        yield Run(_digest(stem), low, high, typed)
    else:
        yield from (Run(_digest(s), n.zfill(DIGITS), n.zfill(DIGITS), typed) for s, n in ends if s or n)


def _split(serial: str) -> tuple[str, str]:
    """What comes before the closing digits, and those digits."""
    folded = fold(serial)
    length = max(len(folded.rstrip("0123456789")), len(folded) - DIGITS)
    return folded[:length], folded[length:]


def _digest(stem: str) -> str:
    return hashlib.sha256(stem.encode()).hexdigest()
