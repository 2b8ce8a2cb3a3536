"""A server on loopback, a client for it, and commands under a stopwatch."""

import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from time import perf_counter
from urllib.parse import urlencode

from offsets.access import COOKIE
from offsets.models import Inventory

COMMAND = [sys.executable, "-m", "config"]
CSRF_TOKEN = "b" * 32


@dataclass(frozen=True)
class Server:
    port: int
    pid: int

    def worker_megabytes(self) -> float:
        """The resident size of the largest worker, pages shared with the others included."""
        listing = subprocess.check_output(["ps", "-A", "-o", "ppid=,rss="], text=True)
        rows = (map(int, line.split()) for line in listing.splitlines())
        return max(kilobytes for parent, kilobytes in rows if parent == self.pid) / 1024


@contextmanager
def serving() -> Iterator[Server]:
    with subprocess.Popen([*COMMAND, "serve", "--port=0"], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            yield Server(int(process.stdout.readline().strip("/\n").rpartition(":")[2]), process.pid)
        finally:
            process.terminate()


def seconds_for(*arguments: str) -> float:
    start = perf_counter()
    subprocess.run([*COMMAND, *arguments], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return perf_counter() - start


def peak_megabytes_of(*arguments: str) -> float:
    with subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.DEVNULL) as process:
        peak = os.wait4(process.pid, 0)[2].ru_maxrss
    return peak / 1024 / (1024 if sys.platform == "darwin" else 1)


class Browser:
    """One kept-alive connection, with the headers that a Japanese browser sends."""

    def __init__(self, server: Server, *inventories: Inventory) -> None:
        self.connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
        self.headers = {
            "Cookie": f"csrftoken={CSRF_TOKEN}; {COOKIE}={'.'.join(i.key for i in inventories)}",
            "Accept-Language": "ja",
            "Accept-Encoding": "gzip",
            "Content-Type": "application/x-www-form-urlencoded",
        }

    def milliseconds_for(self, path: str, form: Mapping[str, str] | None = None) -> float:
        body = None if form is None else urlencode({**form, "csrfmiddlewaretoken": CSRF_TOKEN}).encode()
        start = perf_counter()
        self.connection.request("GET" if body is None else "POST", path, body, self.headers)
        response = self.connection.getresponse()
        response.read()
        if response.status >= 400:
            raise RuntimeError(f"{path} answered {response.status}")
        return (perf_counter() - start) * 1000
