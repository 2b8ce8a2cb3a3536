import io
from datetime import timedelta
from decimal import Decimal
from zipfile import ZipFile

import pytest
from django.core import serializers
from django.utils import timezone

from factors.sheets import read_sheets, write_csv, write_xlsx
from offsets import kinds
from offsets.models import Entry
from offsets.outings.starting import start_outing
from offsets.spreadsheets.models import Import, MonthlyBills, Upload
from tests.spreadsheets.support import SAMPLES, read, sample, total, upload
from tests.support import NAHA, Visitor


@pytest.fixture
def inventory(owner):
    return owner.own()


def undo(owner, inventory):
    return owner.get(f"{inventory.get_absolute_url()}imports/{Import.objects.first().pk}/undo/").send()


@pytest.mark.parametrize(("name", "kg"), SAMPLES.items())
def test_each_sample_by_upload_is_saved_once_and_can_be_undone(owner, inventory, name, kg):
    page = upload(owner, inventory, sample(name))
    assert (page.by_id["file-total"], total(inventory)) == (f"{Decimal(kg):,.1f}", 0)
    assert [page.send(save="").status for _click in range(2)] == [200, 200]
    assert (total(inventory), Upload.objects.count()) == (Decimal(kg), 0)
    undo(owner, inventory)
    assert (total(inventory), Entry.objects.count()) == (0, 0)


def test_undoing_leaves_other_entries(owner):
    inventory = owner.own(("flight", NAHA))
    upload(owner, inventory, sample("roster.csv")).send(save="")
    undo(owner, inventory)
    assert Entry.objects.get().answers == NAHA


def test_one_bad_row_saves_nothing_and_comes_first(owner, inventory):
    page = upload(owner, inventory, "name,mode\n" + "A,walk\n" * 150 + "<b>B,rocket\n")
    assert "Row 152, column B" in page.text
    assert "&lt;b&gt;B" in page.html
    page.send(save="")
    assert not Entry.objects.exists()


def test_columns_can_be_reassigned_and_the_way_is_asked(owner, inventory):
    page = upload(owner, inventory, "だれ,どうやって,どれだけ\n佐藤,電車,10\n")
    page = page.send({"column-0-0": "name", "column-0-1": "mode", "column-0-2": "distance_km"})
    assert "Which are they?" in page.text
    page = page.send(round_trip="true", save="")
    assert ("Nothing is saved yet" in page.text, Entry.objects.count()) == (True, 0)
    page.send(save="")
    entry = Entry.objects.get()
    assert (entry.who, entry.label, entry.answers) == ("佐藤", "", {"distance_km": "10", "round_trip": True})


def test_the_same_contents_twice_are_noticed(owner, inventory):
    upload(owner, inventory, sample("roster.csv")).send(save="")
    page = upload(owner, inventory, sample("roster.xlsx")).send(save="")
    assert ("same contents were imported" in page.text, Entry.objects.count()) == (True, 9)
    page.send(save="", again="on")
    assert Entry.objects.count() == 18


def test_control_characters_in_a_file_reach_no_database(owner, inventory):
    sheets = {"A": [["name", "mode"], ["x", "walk"]], "B": [["x"]]}
    workbook = io.BytesIO()
    with ZipFile(io.BytesIO(write_xlsx(sheets))) as original, ZipFile(workbook, "w") as changed:
        for name in original.namelist():
            part = original.read(name).replace(b'name="B"', b'name="B_x0000__xD800_"')
            changed.writestr(name, part.replace(b">x<", b">a_x0000__xD800_b<"))
    upload(owner, inventory, workbook.getvalue()).send(save="")
    assert Entry.objects.get().who == "a b"


def test_a_sheet_can_be_chosen(owner, inventory):
    page = upload(
        owner, inventory, write_xlsx({"A": [["mode"], ["walk"]], "B": [["month", "water"], ["2025/4", 3]]})
    )
    page.send(sheet="1").send(save="")
    assert Entry.objects.get().answers == {"months": "1", "water_m3": "3"}


def test_a_roster_adds_to_an_outings_head_count_and_its_estimate(owner):
    outing = start_outing(expected=106, revision_id="fy2025/1")
    owner.open(outing.inventory)
    owner.post(f"{outing.get_absolute_url()}switch/", {"estimate": "yes"})
    page = upload(owner, outing.inventory, sample("roster.csv")).send(save="")
    assert (page.by_id["head-count"], page.by_id["total"]) == ("53", "862.5")
    undo(owner, outing.inventory)
    assert total(outing.inventory) == 0


def test_correcting_a_rows_passengers_corrects_the_head_count(owner, inventory):
    upload(owner, inventory, "mode,km,people,return\ntrain,10,6,no\n").send(save="")
    owner.post(f"{Entry.objects.get().get_absolute_url()}edit/").send(passengers="4", go="save")
    assert Entry.objects.get().inventory.tally.get("people") == 4


def test_bills_in_a_new_calculation_make_it_a_households(owner, inventory):
    upload(owner, inventory, sample("bills.csv")).send(save="")
    assert Entry.objects.get().inventory.kind is kinds.HOUSEHOLD


def test_rows_are_filed_under_sections_and_use_their_tables(owner):
    facility = owner.own(kind=kinds.FACILITY)
    page = upload(owner, facility, "sector,section,item,quantity\nactivity,fuel,灯油,10\nactivity,,,100\n")
    assert "Row 3, column B: Say which section" in page.text
    page.send(section="electricity").send(save="")
    filed = [(entry.section, entry.answers["table"]) for entry in Entry.objects.all()]
    assert filed == [("fuel", "facility.fuel"), ("electricity", "facility.electricity")]


def test_a_preamble_is_never_stored(owner, inventory):
    page = upload(owner, inventory, sample("bills-hourly.csv"))
    stored = [*Upload.objects.all()]
    page.send(save="")
    stored += [*Entry.objects.all(), *MonthlyBills.objects.all(), *Import.objects.all()]
    assert len(stored) == 4
    assert "00-0000-0000" not in page.html + serializers.serialize("json", stored)


def test_an_upload_lasts_a_day(owner, inventory, stranger):
    page = upload(owner, inventory, sample("roster.csv"))
    Upload.objects.update(created_at=timezone.now() - timedelta(hours=25))
    assert "preview is over" in page.send(save="").text
    upload(stranger, stranger.own(), sample("bills.csv"))
    assert not Upload.objects.filter(inventory=inventory)


@pytest.mark.parametrize(("data", "cause"), [(b"", "empty"), (b"\xd0\xcf\x11\xe0", "save it as .xlsx")])
def test_an_unreadable_file_says_what_to_do(owner, inventory, data, cause):
    assert cause in upload(owner, inventory, data).text


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_templates_are_read_in_full_once_filled_in(db, language, suffix):
    def rows(name):
        data = Visitor(language).client.get(f"/spreadsheets/{name}.{suffix}").content
        return [list(row.cells) for row in read_sheets(data)[0].rows]

    roster = read(write_csv([*rows("roster"), ["A", "car", "", "", 90, 4, "往復", "軽油", 15, ""]]))
    header, first, *others = rows("bills")
    bills = read(write_csv([header, first + [1] * 9, *others]))
    assert roster.results[0].answers == {
        "fuel": "diesel",
        "distance_km": "90",
        "round_trip": True,
        "fuel_economy": "15",
    }
    assert len(bills.results[0].lines) == 9
    assert not any("Columns not read" in note for note in roster.notes + bills.notes)


def test_an_emission_is_not_filed_under_avoided_emissions(owner):
    works = owner.own(kind=kinds.SEWAGE_WORKS)
    assert "cannot share a section" in upload(owner, works, "sector,section,nights\nstay,avoided,1\n").text
