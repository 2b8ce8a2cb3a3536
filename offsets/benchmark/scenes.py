"""The data that is measured."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import cycle, islice
from typing import Any

from factors import drafts, store
from factors.changes import Change
from factors.models import Revision
from offsets import kinds
from offsets.demo import example
from offsets.models import Entry, Inventory

AIRPORTS = ["那覇", "新千歳", "福岡", "伊丹", "奄美", "鹿児島", "函館"]


def entries(count: int) -> list[dict[str, Any]]:
    """Flights, trains, cars, stays and households in turn, with amounts that differ."""
    sorts: list[Callable[[int], tuple[str, dict[str, Any]]]] = [
        lambda n: ("flight", {"from": "羽田", "to": AIRPORTS[n % 7], "passengers": str(n % 4 + 1)}),
        lambda n: ("rail", {"distance_km": f"{n % 900 + 1}.5", "round_trip": True}),
        lambda n: ("car", {"distance_km": str(n % 400 + 1), "fuel_economy": "18.5"}),
        lambda n: ("stay", {"nights": str(n % 5 + 1), "guests": "2"}),
        lambda n: ("household", {"electricity_kwh": str(3000 + n), "city_gas_m3": "380", "people": "3"}),
    ]
    made = (sort(n) for n, sort in enumerate(islice(cycle(sorts), count)))
    return [{"sector": sector, "answers": answers} for sector, answers in made]


def inventory_of(count: int) -> Inventory:
    return example(kinds.TRIP, f"{count} entries", *(Entry(**entry) for entry in entries(count)))


@dataclass(frozen=True)
class Typing:
    url: str
    form: Callable[[int], dict[str, str]]


def typing_in(inventory: Inventory) -> list[Typing]:
    """Three wizard pages in mid-answer. What is typed differs from one request to the next."""
    pages: list[tuple[str, str, Callable[[int], dict[str, str]]]] = [
        ("flight", "route", lambda n: {"from": "羽田", "to": AIRPORTS[n % 7], "passengers": str(n % 50 + 1)}),
        ("car", "distance", lambda n: {"pick-distance": "yes", "distance_km": str(n), "round_trip": "true"}),
        (
            "household",
            "bills",
            lambda n: {"pick-bills": "yes", "electricity_kwh": str(n), "city_gas_m3": "380"},
        ),
    ]
    return [Typing(f"{inventory.drafts.create(sector=s).url_of(step)}live", form) for s, step, form in pages]


def searching_in(inventory: Inventory) -> Typing:
    """Words as they grow, keystroke by keystroke."""
    words = ["べんとう", "清涼飲料", "ガソリン", "かみ", "電力", "steel"]
    typed = [word[:length] for word in words for length in range(1, len(word) + 1)]
    url = inventory.drafts.create(sector="activity").url_of("item")
    return Typing(f"{url}live", lambda n: {"item": typed[n % len(typed)]})


def an_erratum() -> Revision:
    """It moves every flight."""
    base = Revision.objects.default()
    draft = drafts.start("draft/benchmark", base, base.edition, "benchmark")
    fuel = store.snapshot(base.name)["fuel.jet"]
    drafts.apply(draft, [Change(fuel, replace(fuel, value=fuel.value * 2))], drafts.Grounds("-", "-", "-"))
    return draft


def an_answer(name: str) -> dict[str, str]:
    return {"name": name, "people": "2", "mode-0": "jr", "distance_km-0": "30"}


def roster(count: int) -> list[tuple[str | int, ...]]:
    modes = ["飛行機", "新幹線", "電車", "自家用車", "路線バス"]
    rows = ((f"参加者{n}", modes[n % 5], n % 900 + 1, "往復", n % 4 + 1) for n in range(count))
    return [("名前", "交通手段", "距離", "往復", "人数"), *rows]
