from collections.abc import Iterable
from functools import lru_cache

from factors.snapshot import Figure
from factors.text import fold

LONGEST_QUERY = 100


def search(figures: Iterable[Figure], query: str) -> list[Figure]:
    """Those with every word in their key, names or source, whatever the width, case or kind of kana."""
    words = [fold(word) for word in query[:LONGEST_QUERY].split()]
    return [figure for figure in figures if all(word in _searchable(figure) for word in words)]


@lru_cache(maxsize=8192)
def _searchable(figure: Figure) -> str:
    texts = (figure.key, figure.label_ja, figure.label_en, figure.reading, figure.source_ja, figure.source_en)
    return " ".join(map(fold, texts))
