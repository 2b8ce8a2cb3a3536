"""Example inventories. `./run demo` calls `examples` in the `demo` module of every app that has one."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from offsets import kinds
from offsets.ledger import locked
from offsets.models import Entry, Inventory


def example(kind: kinds.Kind, title: str, *entries: Entry, **details: Any) -> Inventory:
    inventory = Inventory.objects.start(kind, title=title, **details)
    with locked(inventory) as ledger:
        ledger.add(entries)
    return inventory


def examples() -> Iterator[Inventory]:
    yield example(
        kinds.TRIP,
        _("Example: three days in Okinawa"),
        Entry(
            sector="rail",
            answers={"distance_km": "21.5", "line": "private", "passengers": "2", "round_trip": True},
        ),
        Entry(sector="flight", answers={"from": "HND", "to": "OKA", "passengers": "2", "round_trip": True}),
        Entry(sector="car", answers={"distance_km": "180", "fuel_economy": "18.5"}),
        Entry(sector="stay", answers={"nights": "2", "guests": "2"}),
    )
    bills = {"electricity_kwh": "4200", "city_gas_m3": "380", "gasoline_l": "600", "water_m3": "240"}
    yield example(
        kinds.HOUSEHOLD,
        _("Example: a year at home"),
        Entry(sector="household", answers={**bills, "people": "3", "electricity": "tokyo"}),
    )
    yield example(
        kinds.OFFICE,
        _("Example: a small office"),
        Entry(sector="computer", answers={"hours": "1920", "watts": "30", "count": "6"}),
        Entry(
            sector="printer", answers={"weeks": "52"}, reason=_("The machine’s TEC value is not published.")
        ),
        purpose_slug="company_operations",
    )
