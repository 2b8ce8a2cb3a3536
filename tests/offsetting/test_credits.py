from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st

from offsets.evidence.models import File
from offsets.methods.rounding import apportion
from offsets.models import Link
from offsets.offsetting.costs import Payer, split
from offsets.offsetting.models import Credit
from offsets.offsetting.serials import runs_in
from tests.admin.support import make_draft, publish
from tests.support import NAHA, PDF, add_credit, finalise, link_for


@pytest.fixture
def inventory(owner):
    """202.5 kg, so 210 kg to offset."""
    return owner.own(("flight", NAHA))


@pytest.mark.parametrize(
    ("credit", "status"),
    [
        ({"state": "bought"}, "Not offset 0 kg retired, of 210 kg. 1,000 kg is bought but not yet retired"),
        (
            {"amount": "２０５", "unit": "kg"},
            "Partly offset 205 kg retired, of 210 kg. 5 kg is still to be offset.",
        ),
        ({"amount": "0.21"}, "Fully offset 210 kg retired, of 210 kg."),
    ],
)
def test_only_retired_credits_count(owner, inventory, credit, status):
    assert add_credit(owner, inventory, **credit).by_id["status"].startswith(status)


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        ("amount", "0", "more than zero"),
        ("amount", "1,5", "comma"),
        ("date", "2999-01-01", "future"),
        ("unit", "", "required"),
    ],
)
def test_a_bad_credit_keeps_what_was_typed(owner, inventory, field, typed, cause):
    page = add_credit(owner, inventory, **{field: typed})
    assert cause in page.by_id[f"field-{field}"]
    assert (page.fields["project"], Credit.objects.count()) == ("A forest", 0)


def test_a_double_click_records_once_and_credits_can_follow_finalising(owner, inventory):
    finalise(owner, inventory)
    form = owner.get(f"{inventory.get_absolute_url()}credits/new/")
    credit = {
        "project": "A",
        "amount": "1",
        "unit": "t",
        "state": "bought",
        "date": "2026-01-15",
        "serials": "JC-1",
    }
    assert all("status" in form.send(credit).by_id for _click in range(2))
    assert (
        owner.get(Credit.objects.get().get_absolute_url()).send(state="retired").by_id["status"][:5]
        == "Fully"
    )


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("JC-400-000-101", "ｊｃ－４００－０００－１０１", True),
        ("JC-400-000-101〜JC-400-000-110", "JC 400 000 105", True),
        ("JC-400-000-101 ~ 110", "JC-400-000-110 to JC-400-000-120", True),
        ("JC-1 JC-2, JC-3", "JC-2", True),
        ("JC-400-000-101~110", "JC-400-000-111", False),
        ("JC-101", "VCS-101", False),
        ("to follow", "to follow", False),
        ("2026年1月に発行予定", "2026年1月に発行予定", False),
        ("L-100〜L-200（100 t）", "L-150", True),
        ("JC-101から110まで", "JC-105", True),
        ("GS1-1-JP-GS123-4-2020-5678-1-100", "GS1-1-JP-GS123-4-2020-5678-50-60", True),
        ("GS1-1-JP-GS123-4-2020-5678-1-100", "GS1-1-JP-GS123-4-2020-5678-101-110", False),
        ("9999-100-199-VCS-VCU-1-VER-JP", "9999-150-160-VCS-VCU-1-VER-JP", True),
    ],
)
def test_serial_numbers_as_people_write_them(one, other, same):
    assert any(a.overlaps(b) for a in runs_in(one) for b in runs_in(other)) == same


@given(st.text("JC-0129~〜, \nからまでto") | st.text())
def test_any_serial_text_gives_runs_that_fit_their_columns(text):
    assert all(len(run.first) == len(run.last) == 60 for run in runs_in(text))


def test_a_serial_twice_in_one_inventory_is_refused(owner, inventory):
    add_credit(owner, inventory, serials="JC-101~110")
    for serials in ("JC-105", "JC-7\nJC-7"):
        assert "already recorded" in add_credit(owner, inventory, serials=serials).by_id["field-serials"]
    assert Credit.objects.count() == 1


def test_a_serial_in_another_inventory_warns_and_reveals_nothing(owner, stranger, inventory):
    theirs = stranger.own(("flight", NAHA), title="The Satos’ holiday")
    assert (
        "another calculation" not in add_credit(stranger, theirs, serials="JC-101", project="Their pick").text
    )
    page = add_credit(owner, inventory, serials="JC-101")
    assert "also recorded in another calculation" in page.text
    assert not any(secret in page.html for secret in (theirs.title, str(theirs.pk), "Their pick"))


def test_an_adopted_erratum_that_raises_the_total_shows_the_shortfall(owner, inventory):
    add_credit(owner, inventory, amount="210", unit="kg")
    draft = make_draft({"fuel.jet": "2.70"})
    publish(draft)
    url = inventory.get_absolute_url()
    owner.post(f"{url}factors/{draft.pk}/", owner.get(url).fields)
    status = owner.get(f"{url}offset/").by_id["status"]
    assert (
        "20 kg is still to be offset. The factors that you adopted since have raised the amount by 20 kg"
        in status
    )


def test_the_cost_of_whole_tonnes_or_of_the_amount_and_an_equal_split(owner, inventory):
    url = f"{inventory.get_absolute_url()}offset/?price=１０,０００円&people=3"
    page = owner.get(url)
    assert (page.by_id["tonnes"], page.by_id["cost-result"]) == ("1", "1,000 kg × ¥10,000/t = ¥10,000")
    assert "1 person pays ¥3,334.2 people pay ¥3,333 each." in page.text
    assert owner.get(f"{url}&buy=kg").by_id["cost-result"].endswith("¥2,100")


def test_a_split_by_emissions_shares_what_is_common_by_head():
    parties = [Payer("A", 1, Decimal(60)), Payer("B", 3, Decimal(0))]
    assert split(1000, parties, Decimal(100), by_emissions=True) == [700, 300]
    assert split(1000, parties, Decimal(100), by_emissions=False) == [250, 750]


@given(st.integers(0, 10**9), st.lists(st.decimals("0.001", 10**6, places=3), min_size=1, max_size=30))
def test_parts_add_up_and_each_is_within_a_yen(yen, weights):
    parts = apportion(yen, weights)
    assert sum(parts) == yen
    assert all(
        abs(part - yen * weight / sum(weights)) < 1 for part, weight in zip(parts, weights, strict=True)
    )


def test_a_certificate_is_asked_for_again_after_a_mistake_and_can_be_removed(owner, inventory):
    page = add_credit(owner, inventory, project="", upload=SimpleUploadedFile("a.pdf", PDF))
    assert "choose the file again" in page.by_id["field-upload"]
    page.send(project="A forest", upload=SimpleUploadedFile("a.pdf", PDF))
    assert File.objects.exists()
    owner.get(Credit.objects.get().get_absolute_url()).send(without_certificate="on")
    assert (Credit.objects.get().certificate, File.objects.exists()) == (None, False)


def test_an_empty_inventory_is_never_fully_offset(owner):
    inventory = owner.own()
    add_credit(owner, inventory)
    assert owner.get(link_for(inventory, Link.Role.READER)).by_id["status"] == "Nothing to offset"
