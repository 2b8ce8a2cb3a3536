import re

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver

from offsets.models import Link
from tests.support import NAHA


def routes(patterns=None, prefix="/"):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern)


@pytest.fixture
def inventory(owner):
    inventory = owner.own(("flight", NAHA))
    owner.add(inventory, "flight")
    return inventory


def filled(route, inventory):
    known = {"inventory_id": inventory.pk, "entry_id": inventory.entries.get().pk, "slug": "route"}
    known["draft_id"] = inventory.drafts.first().pk
    return re.sub(r"<(\w+):(\w+)>", lambda found: str(known.get(found[2], 1)), route)


@pytest.mark.parametrize("route", [route for route in routes() if "inventory_id" in route])
def test_a_stranger_gets_404(inventory, stranger, route):
    stranger.own()
    url = filled(route, inventory)
    assert (stranger.get(url).status, stranger.post(url, {"sector": "car"}).status) == (404, 404)


@pytest.mark.parametrize("route", [route for route in routes() if re.search("entry_id|draft_id", route)])
def test_anothers_entry_is_not_reached_through_ones_own_inventory(inventory, stranger, route):
    url = filled(route, inventory).replace(str(inventory.pk), str(stranger.own().pk))
    assert stranger.get(url).status in (404, 405)
    stranger.post(url, {"version": "1", "go": "save", **NAHA})
    assert (inventory.entries.get().version, inventory.drafts.get().typed) == (1, {})


def test_the_secret_link_opens_it_elsewhere_and_leaves_the_address_bar(inventory, stranger):
    page = stranger.open(inventory)
    assert (page.path, page.by_id["total"]) == (inventory.get_absolute_url(), "202.5")
    assert "no-store" in page.response["Cache-Control"]
    assert "noindex" in page.response["X-Robots-Tag"]


@pytest.mark.parametrize(("action", "links"), [("renew", 1), ("revoke", 0)])
def test_renewing_or_revoking_shuts_out_the_old_link_and_its_browsers(
    inventory, owner, stranger, action, links
):
    old = inventory.links.get().get_absolute_url()
    stranger.get(old)
    owner.get(f"{inventory.get_absolute_url()}link/").send(action=action)
    assert [stranger.get(url).status for url in (old, inventory.get_absolute_url())] == [404, 404]
    assert (owner.get(inventory.get_absolute_url()).status, Link.objects.count()) == (200, links)


def test_revoking_does_not_shut_out_the_owner_when_the_answer_is_lost(inventory, owner):
    page = owner.get(f"{inventory.get_absolute_url()}link/")
    first_click = Client()
    first_click.cookies.load({name: cookie.value for name, cookie in owner.client.cookies.items()})
    first_click.post(page.path, {"action": "revoke"})
    assert page.send(action="revoke").status == 200
    assert owner.get(inventory.get_absolute_url()).status == 200


def test_a_shared_computer_can_forget(inventory, owner):
    owner.get(f"{inventory.get_absolute_url()}link/").send(action="forget")
    assert owner.get(inventory.get_absolute_url()).status == 404
    assert owner.open(inventory).status == 200


def test_a_change_needs_the_csrf_token(db):
    assert Client(enforce_csrf_checks=True).post("/start/trip/", {"sector": "flight"}).status_code == 403
