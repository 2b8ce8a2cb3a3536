"""Text as people type it."""

import re
import unicodedata
from collections.abc import Mapping

_KATAKANA_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_NOT_A_LETTER = re.compile(r"[\W_]+")
# Control characters and lone surrogates: databases, XML and UTF-8 each refuse some of them.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def fold(text: str) -> str:
    """A name for comparing: case, width, kind of kana, spaces and punctuation are ignored."""
    plain = unicodedata.normalize("NFKC", text).casefold().translate(_KATAKANA_TO_HIRAGANA)
    return _NOT_A_LETTER.sub("", plain)


def by_spelling(words: Mapping[str, str]) -> dict[str, str]:
    """From each meaning's spellings, joined by |, to the meaning of each folded spelling."""
    return {
        fold(word): meaning
        for meaning, spellings in words.items()
        for word in (meaning, *spellings.split("|"))
    }


def storable(text: str) -> str:
    return _UNSTORABLE.sub("", text)


def excerpt(text: str, length: int = 40) -> str:
    """A user's text, short enough to quote in a message."""
    text = storable(text)
    return text if len(text) <= length else text[:length] + "…"
