"""Airports: finding one by name, city or code, and the distance between two."""

import csv
import math
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache

import airportsdata
from django.conf import settings
from django.utils.translation import gettext as _

from factors.snapshot import Snapshot, in_language
from factors.text import excerpt, fold
from offsets.methods.questions import Lookup, Suggestion

EARTH_RADIUS_KM = 6371
MOST_SUGGESTIONS = 6
_THE_WORD_AIRPORT = re.compile(r"(国際)?(空港|くうこう)$|(international)?airport$")


@dataclass(frozen=True, slots=True)
class Airport:
    code: str
    name_ja: str
    name_en: str
    country: str
    latitude: float
    longitude: float

    def __str__(self) -> str:
        return in_language(self.name_ja, self.name_en)


@dataclass(frozen=True, eq=False)
class AirportQuestion(Lookup):
    def read(self, answer: str, factors: Snapshot) -> Airport:
        # A code in capitals is a code. Otherwise our names come first: "Oki" and "Iki" are islands.
        airports, codes = _airports(), _codes_by_name()
        name = _comparable(answer[:100])
        if airport := airports.get(answer) or airports.get(codes.get(name) or name.upper()):
            return airport
        message = _("We cannot find the airport “%(name)s”. Try its city, or its three-letter code.")
        raise ValueError(message % {"name": excerpt(answer)})

    def write(self, value: Airport) -> str:
        return value.code

    def suggest(self, typed: str, factors: Snapshot) -> list[Suggestion]:
        airports = (_airports()[code] for code in _matching(_comparable(typed[:100])))
        return [Suggestion(self.as_typed(a, factors), str(a), a.code) for a in airports]

    def describe(self, value: Airport, factors: Snapshot) -> str:
        return f"{value} {value.code}"

    def as_typed(self, value: Airport, factors: Snapshot) -> str:
        return str(value) if _codes_by_name().get(_comparable(str(value))) == value.code else value.code


def great_circle_km(start: Airport, end: Airport) -> Decimal:
    """To the metre, so that the working shows the very number that was used."""
    north1, north2 = math.radians(start.latitude), math.radians(end.latitude)
    east = math.radians(end.longitude - start.longitude)
    haversine = (
        math.sin((north2 - north1) / 2) ** 2 + math.cos(north1) * math.cos(north2) * math.sin(east / 2) ** 2
    )
    return Decimal(f"{2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(haversine, 1))):.3f}")


def _comparable(name: str) -> str:
    return _THE_WORD_AIRPORT.sub("", fold(name))


@cache
def _named_rows() -> list[dict[str, str]]:
    with (settings.FACTOR_FIXTURES / "airports.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def _airports() -> dict[str, Airport]:
    named = {row["code"]: (row["name_ja"], row["name_en"]) for row in _named_rows()}
    airports = {}
    for code, found in airportsdata.load("IATA").items():
        name_ja, name_en = named.get(code) or ("", ", ".join(filter(None, (found["name"], found["city"]))))
        airports[code] = Airport(code, name_ja, name_en, found["country"], found["lat"], found["lon"])
    return airports


@cache
def _codes_by_name() -> dict[str, str]:
    return {
        _comparable(name): row["code"]
        for row in _named_rows()
        for name in (row["name_ja"], row["name_en"], *row["aliases"].split("|"))
        if name
    }


@cache
def _other_names() -> list[tuple[str, str]]:
    return [(fold(airport.name_en), code) for code, airport in _airports().items() if not airport.name_ja]


@lru_cache(maxsize=512)
def _matching(typed: str) -> list[str]:
    if not typed:
        return []
    names = _codes_by_name().items()
    codes = [code for name, code in names if name.startswith(typed) or code.lower().startswith(typed)]
    codes += [code for name, code in names if typed in name]
    if not codes and len(typed) >= 3:
        codes = [code for name, code in _other_names() if typed in name]
    return list(dict.fromkeys(codes))[:MOST_SUGGESTIONS]
