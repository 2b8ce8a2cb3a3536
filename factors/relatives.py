"""What a change leaves behind, since several tables may hold one figure, and one row several."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from factors.changes import LARGE_RATIO, Change
from factors.snapshot import Figure, Snapshot
from factors.tables import table_of
from factors.units import convert

# Words that many keys share, and so do not show that two factors are about one thing.
_COMMON = frozenset(
    ("chain", "facility", "sewage", "factor", "fuel", "heat_value", "carbon", "grid", "CO2", "CH4", "N2O")
)
_PRODUCT_PARTS = ("heat_value", "carbon")


def copies(changes: Sequence[Change], after: Snapshot) -> Iterator[tuple[Change, Change]]:
    """Each unchanged copy of a changed figure: the change, and the same change made to the copy."""
    settled = {change.key for change in changes}
    by_word = defaultdict(list)
    for figure in after:
        for word in _words(figure):
            by_word[word].append(figure)
    for change in changes:
        was, now = change.before, change.after
        if not (was and now and change.amounts and change.moves_value and was.value):
            continue
        for other in (other for word in sorted(_words(was)) for other in by_word[word]):
            if other.key not in settled and _is_copy(was, other):
                settled.add(other.key)
                cited = {
                    name: getattr(now, name) for name in ("source_ja", "source_en", "data_year", "state")
                }
                value = convert(now.value, now.unit, other.unit)
                yield change, Change(other, replace(other, value=value, **cited))


def stale_products(changes: Sequence[Change], after: Snapshot) -> list[Figure]:
    """Fuels' factors per litre or tonne that stay as they are, though the heat value or carbon moves."""
    moved = [change.key.rpartition(".") for change in changes if change.moves_value]
    rows = {row for row, _dot, part in moved if part in _PRODUCT_PARTS}
    rows -= {row for row, _dot, part in moved if part == "factor"}
    return [after[key] for row in sorted(rows) if (key := f"{row}.factor") in after]


def is_outlier(added: Figure, before: Snapshot) -> bool:
    """Tenfold beyond everything else of its kind in its table, as when t is typed for kg."""
    pairs = (Change(added, other).amounts for other in before.table(table_of(added.key).prefix).values())
    values = [theirs for _ours, theirs in filter(None, pairs) if theirs]
    if not (added.value and values):
        return False
    return added.value * LARGE_RATIO <= min(values) or added.value >= max(values) * LARGE_RATIO


def _words(figure: Figure) -> set[str]:
    return set(figure.key.split(".")) - _COMMON


def _is_copy(figure: Figure, other: Figure) -> bool:
    same_value = (figure.value, figure.value)
    return table_of(other.key) != table_of(figure.key) and Change(figure, other).amounts == same_value
