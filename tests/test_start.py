"""A first start in an empty data folder."""

import json
import re
import stat
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, Request, build_opener

import pytest

from tests.server import run, serving


@pytest.fixture(scope="module")
def data_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("data")


def test_setting_up_speaks_on_standard_error_only_and_once(tmp_path):
    document = '{"entries": [{"sector": "stay", "answers": {"nights": 1}}]}'
    first, second = (run(tmp_path, "calculate", "-", "--json", stdin=document) for _start in range(2))
    assert json.loads(first.stdout)["kg"] == "31.532238"
    assert "Loaded the factors of fy2025/1" in first.stderr
    assert (second.stdout, second.stderr) == (first.stdout, "")
    assert stat.S_IMODE((tmp_path / "secret-key").stat().st_mode) == 0o600


def test_the_server_serves_the_demos_links_with_debug_off(data_dir):
    browser = build_opener(HTTPCookieProcessor(CookieJar()))
    with serving(data_dir) as server:
        assert browser.open(f"{server.url}/healthz").status == 200
        links = re.findall(r"http://\S+", run(data_dir, "demo", UMEAWASE_PUBLIC_URL=server.url).stdout)
        pages = [browser.open(link).read().decode() for link in links]
        assert len(pages) >= 3
        assert all("排出量の合計" in page for page in pages)

        stylesheet = re.search(r"/static/site\.\w+\.css", pages[0])[0]
        served = browser.open(Request(server.url + stylesheet, headers={"Accept-Encoding": "gzip"}))
        assert served.headers["Content-Encoding"] == "gzip"
        with pytest.raises(HTTPError) as missing:
            browser.open(f"{server.url}/nothing")
        assert "ページが見つかりません" in missing.value.read().decode()


def test_nobody_can_log_in_until_an_admin_is_made(data_dir):
    assert run(data_dir, "shell", "-v0", "-c", "print(User.objects.count())").stdout == "0\n"
