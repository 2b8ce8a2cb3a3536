"""A revision's catalogue as rows that can be named and searched for."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from django.conf import settings
from django.utils import translation

from factors.snapshot import Figure, Snapshot
from factors.tables import TABLES
from factors.text import by_spelling, fold
from offsets.methods.electricity import NATIONWIDE

EQUIPMENT, AVOIDED = "chain.equipment", "sewage.avoided"
CATALOGUE = [
    *(name for name in TABLES if name.startswith(("facility.", "chain.", "sewage.")) and name != EQUIPMENT),
    "electricity",
]
# What is searched when no table is named, best first.
EVERYDAY = [
    f"chain.{name}"
    for name in ("purchase", "spend", "fuel", "electricity", "heat", "goods", "waste", "freight", "travel")
]

LONGEST_SEARCH = 100
# What the sources call things, and what people do.
_OFFICIAL = by_spelling(
    {
        "パーソナルコンピュータ": "パソコン|PC",
        "LPG": "LPガス|プロパン|プロパンガス|propane",
        "上水": "水道|水道水",
        "HFC": "フロン|代替フロン|冷媒",
        "ガソリン": "レギュラー|ハイオク|petrol",
        "軽油": "ディーゼル",
        "電気": "電力",
        "清涼飲料": "ジュース",
        "携帯電話": "スマホ|スマートフォン",
        "エアコンディショナ": "エアコン",
        "複写機": "コピー機",
        "宿泊": "ホテル|旅館",
    }
)

_WORD = re.compile(r"\w+")
# Folding drops punctuation, and these alone tell two sizes of ship apart.
_SIGNS = str.maketrans({"<": "未満", "＜": "未満", ">": "超", "＞": "超"})
_COMPANY = re.compile(r"[(（]株[)）]|㈱|株式会社")


@dataclass(frozen=True, eq=False)
class Row:
    """One item of a table. Its figures are by the last part of their keys, which is empty for a lone one."""

    table: str
    item: str
    parts: Mapping[str, Figure]

    @property
    def key(self) -> str:
        return f"{self.table}.{self.item}"

    @cached_property
    def figures(self) -> list[Figure]:
        """Without the parts that only mark the row as being of some class."""
        return [figure for figure in self.parts.values() if figure.unit != "1" or figure.value != 1]

    @property
    def chief(self) -> Figure:
        """The figure that stands for the row in a list."""
        return self.parts.get("factor") or next(iter(self.figures or self.parts.values()))

    @property
    def label(self) -> str:
        return self.chief.label

    @property
    def full_name(self) -> str:
        return f"{self.label} [{TABLES[self.table]}]"

    @property
    def is_fuel(self) -> bool:
        return self.table.endswith(".fuel")

    @cached_property
    def names(self) -> set[str]:
        return {comparable(name) for name in (self.item, self.chief.label_ja, self.chief.label_en) if name}

    @cached_property
    def words(self) -> set[str]:
        text = f"{self.chief.label_ja} {self.chief.label_en} {self.chief.reading}"
        return self.names | set(map(fold, _WORD.findall(text)))

    @cached_property
    def text(self) -> str:
        return " ".join([*self.names, fold(self.chief.reading)])


class Index:
    """Rows by key or label, alone or followed by the table's name."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.rows = list(rows)
        self.by_name: dict[str, list[Row]] = defaultdict(list)
        for row in self.rows:
            in_full = {name + table for name in row.names for table in table_names(row.table)}
            for name in row.names | in_full:
                self.by_name[name].append(row)


@dataclass(frozen=True)
class Shelf:
    """The rows of some tables."""

    indexes: Sequence[Index]

    @property
    def rows(self) -> list[Row]:
        return [row for index in self.indexes for row in index.rows]

    def named(self, name: str) -> list[Row]:
        name = comparable(name)
        return [row for index in self.indexes for row in index.by_name.get(name, ())]

    def search(self, typed: str) -> list[Row]:
        """The rows that hold every word: whole words first, then beginnings. A polite お may be left off."""
        words = set(map(comparable, typed[:LONGEST_SEARCH].split())) - {""}
        spellings = [(word, fold(_OFFICIAL[word]) if word in _OFFICIAL else word) for word in words]
        found = self.rows
        for word, official in spellings:
            found = [row for row in found if word in row.text or official in row.text]
        if not found and words:
            found = self._in_tables_called(words)
        if not found and typed.startswith("お") and fold(typed.lstrip("お")):
            return self.search(typed.lstrip("お"))
        return sorted(found, key=lambda row: sum(min(_distance(w, row) for w in pair) for pair in spellings))

    def _in_tables_called(self, words: set[str]) -> list[Row]:
        rows = self.rows
        names = {table: " ".join(table_names(table)) for table in {row.table for row in rows}}
        tables = {table for table, text in names.items() if all(word in text for word in words)}
        return [row for row in rows if row.table in tables]


def comparable(name: str) -> str:
    return fold(_COMPANY.sub("", name).translate(_SIGNS))


@cache
def table_names(table: str) -> set[str]:
    """Its key, and its name in every language."""
    names = {fold(table)}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            names.add(fold(TABLES[table].name))
    return names


@lru_cache(maxsize=256)
def rows_of(factors: Snapshot, table: str) -> Mapping[str, Row]:
    items: dict[str, dict[str, Figure]] = defaultdict(dict)
    for key, figure in factors.table(table).items():
        item, _dot, part = key.partition(".")
        items[item][part] = figure
    return {item: Row(table, item, parts) for item, parts in items.items()}


def shelf(factors: Snapshot, tables: Sequence[str]) -> Shelf:
    """With no tables, the everyday ones."""
    indexes = [_index(factors, table) for table in tables] or [_index(factors, None)]
    own = next((table for table in tables or EVERYDAY if table.endswith(".electricity")), None)
    if own and "electricity" not in tables:
        indexes.append(_other_suppliers(factors, own))
    return Shelf(indexes)


@lru_cache(maxsize=64)
def _other_suppliers(factors: Snapshot, table: str) -> Index:
    """Those that the wizards list and a source's own table lacks, such as one that an admin has added."""
    known = {*rows_of(factors, table), *NATIONWIDE}
    return Index(row for item, row in rows_of(factors, "electricity").items() if item not in known)


@lru_cache(maxsize=256)
def _index(factors: Snapshot, table: str | None) -> Index:
    return Index(rows_of(factors, table).values() if table else _everyday_rows(factors))


def _everyday_rows(factors: Snapshot) -> Iterator[Row]:
    # A shopper pays the purchaser price, so the producer price serves only where that is missing.
    bought = rows_of(factors, "chain.purchase")
    for table in EVERYDAY:
        for item, row in rows_of(factors, table).items():
            if table != "chain.spend" or item not in bought:
                yield row


def _distance(word: str, row: Row) -> int:
    if word in row.names:
        return 0
    if word in row.words:
        return 1
    return 2 if any(own.startswith(word) for own in row.words) else 3
