"""A real server with several workers, and a busload of phones."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from threading import Barrier
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from offsets.methods.calculation import calculate
from offsets.methods.rounding import shown
from tests.outings.support import HIRED_BUS
from tests.server import serving
from tests.support import Document

PARTICIPANTS = 50


class Phone:
    def __init__(self):
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def open(self, url, data=None):
        with self.opener.open(url, data and urlencode(data).encode(), timeout=60) as response:
            html = response.read().decode()
        page = Document(html)
        page.url, page.html = response.url, html
        return page

    def send(self, page, changes):
        return self.open(page.url, {**page.fields, **changes})


def test_fifty_answers_each_sent_twice_at_once_all_count_once(tmp_path, shipped):
    with serving(tmp_path, workers=4) as server:
        organiser = Phone()
        page = organiser.send(organiser.open(f"{server.url}/outings/new/"), {"title": "Trip"})
        outing = page.url.removesuffix("invitation/")
        invitation = page.html.partition('id="address" value="')[2].partition('"')[0]
        organiser.send(organiser.open(f"{outing}vehicles/new/"), HIRED_BUS)
        phones = [Phone() for _ in range(PARTICIPANTS)]
        forms = [phone.open(invitation) for phone in phones]
        together = Barrier(2 * PARTICIPANTS, timeout=60)

        def send(click):
            number = click // 2
            legs = {"mode-0": "vehicle-1", "mode-1": "jr", "distance_km-1": str(number + 1)}
            together.wait()
            return phones[number].send(forms[number], {"name": f"P{number}", **legs}).url

        with ThreadPoolExecutor(2 * PARTICIPANTS) as pool:
            personal_links = set(pool.map(send, range(2 * PARTICIPANTS)))
        page = organiser.open(outing)

    factors = shipped["fy2025/1"]
    bus = calculate("car", {"vehicle": "bus", "fuel": "diesel", "distance_km": "170"}, factors)
    trains = calculate("rail", {"distance_km": str(PARTICIPANTS * (PARTICIPANTS + 1))}, factors)
    assert len(personal_links) == page.html.count('id="row-') == int(page.by_id["head-count"]) == PARTICIPANTS
    assert Decimal(page.by_id["total"]) == shown(bus.kg + trains.kg)
