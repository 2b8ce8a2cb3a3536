from decimal import Decimal

import pytest

from offsets.models import Draft, Entry
from offsets.spreadsheets.models import MonthlyBills
from tests.spreadsheets.support import sample, total, upload
from tests.spreadsheets.test_importing import undo


@pytest.fixture
def grid(owner):
    return owner.post("/spreadsheets/start/", {"page": "bills"})


def test_three_months_are_saved_once_as_three_months(grid):
    typed = {"electricity_kwh-0": "１００", "electricity_kwh-1": "200kWh", "water_m3-2": "0", "save": ""}
    pages = [grid.send(typed) for _click in range(2)]
    entry = Entry.objects.get()
    assert (entry.answers["months"], pages[1].by_id["total"]) == ("3", "126.9")
    text = grid.visitor.get(entry.editor_url).text
    assert "Months covered: 3. This is not a year’s figure." in text
    assert "Electricity is given for only 2 of the 3 months." in text


def test_live_totals_store_nothing(grid):
    typed = {**grid.fields, "electricity_kwh-0": "100", "electricity_kwh-11": "900"}
    html = grid.visitor.client.post(grid.path, typed, headers={"HX-Request": "true"}).content.decode()
    assert (">423.0<" in html, ">1,000<" in html, Entry.objects.count()) == (True, True, 0)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"kerosene_l-3": "abc"}, "Kerosene: Enter a number"),
        ({"kerosene_l-3": "1", "people": "0"}, "more than zero"),
        ({"kerosene_l-3": "1", "days-3": "32"}, "that many days"),
        ({"kerosene_l-3": "1", "first": "0000-99"}, "valid choice"),
        ({"people": "2"}, "at least one amount"),
    ],
)
def test_a_mistake_is_named_and_loses_nothing(grid, typed, cause):
    page = grid.send({"city_gas_factor": "2.2", **typed}, save="")
    assert (cause in page.text, page.fields["city_gas_factor"], Entry.objects.count()) == (True, "2.2", 0)


def test_more_months_and_a_supplier(grid):
    page = grid.send({"electricity_kwh-0": "100", "more": ""})
    page.send({"electricity_kwh-23": "100", "electricity": "hokkaido", "save": ""})
    assert (Entry.objects.get().level, Entry.objects.get().tally.kg) == (3, Decimal("105.2"))


def test_a_stale_tab_is_caught_but_a_double_click_is_not(owner):
    inventory = owner.own()
    page = upload(owner, inventory, sample("bills.csv")).send(save="")
    for _click in range(2):
        assert page.send({"electricity_kwh-0": "４１０", "save": ""}).by_id["total"] == "3,126.0"
    assert "changed in another tab" in page.send({"electricity_kwh-1": "0", "save": ""}).text
    assert total(inventory) == Decimal("3126.04")


def test_a_file_joins_the_grid_and_undoing_restores_only_its_cells(owner):
    inventory = owner.own()
    upload(owner, inventory, sample("bills.csv")).send(save="")
    before = MonthlyBills.objects.get().months
    page = upload(owner, inventory, sample("bills-hourly.csv")).send(save="")
    assert "December 2025 (2 of its days)" in page.text
    page.send({"electricity_kwh-9": "7", "save": ""})
    undo(owner, inventory)
    before["2026-01"]["electricity_kwh"] = "7"
    assert MonthlyBills.objects.get().months == before


@pytest.mark.parametrize("action", ["edit", "copy", "delete"])
def test_the_entry_is_changed_and_deleted_only_in_its_grid(owner, action):
    inventory = owner.own()
    upload(owner, inventory, sample("bills.csv")).send(save="")
    entry = Entry.objects.get()
    page = owner.post(f"{entry.get_absolute_url()}{action}/", {"version": entry.version})
    assert (page.path, Draft.objects.count()) == (entry.editor_url, 0)
    owner.post(f"{page.path}delete/")
    assert (total(inventory), MonthlyBills.objects.count()) == (0, 0)
