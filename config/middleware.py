import ipaddress
import os
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.db import OperationalError, connection
from django.http import HttpRequest, HttpResponse, UnreadablePostError

from config.views import too_large

Handler = Callable[[HttpRequest], HttpResponse]

MOST_DISCARDED_BYTES = 100 * 1024 * 1024


def forwarded_address(get_response: Handler) -> Handler:
    """Takes the visitor's address from the proxies that we were told of. The rest is hearsay."""
    if not settings.TRUSTED_PROXIES:
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        hops = request.headers.get("X-Forwarded-For", "").split(",")
        with suppress(IndexError, ValueError):
            request.META["REMOTE_ADDR"] = str(ipaddress.ip_address(hops[-settings.TRUSTED_PROXIES].strip()))
        return get_response(request)

    return middleware


def database_file(get_response: Handler) -> Handler:
    """SQLite would go on acknowledging writes to a file that has been deleted."""
    if connection.vendor != "sqlite":
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        if not os.path.exists(path := connection.settings_dict["NAME"]):
            raise OperationalError(f"{path} is gone")
        return get_response(request)

    return middleware


def body_limit(get_response: Handler) -> Handler:
    """Refuses an oversized body before anything parses it or writes it to disk."""

    def middleware(request: HttpRequest) -> HttpResponse:
        declared = request.META.get("CONTENT_LENGTH") or "0"
        length = int(declared) if declared.isascii() and declared.isdigit() else 0
        if length <= settings.MOST_BODY_BYTES:
            return get_response(request)
        # A browser that is cut off in mid-upload shows a network error, not our page.
        if request.content_type == "multipart/form-data" and length <= MOST_DISCARDED_BYTES:
            with suppress(UnreadablePostError):
                while request.read(1024 * 1024):
                    pass
        return too_large(request)

    return middleware
