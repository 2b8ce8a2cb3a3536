"""Who may open an inventory. There are no accounts: a browser holds the keys of its own in a cookie."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate
from uuid import UUID

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.cache import add_never_cache_headers
from django.utils.crypto import constant_time_compare

from config.limits import View
from offsets.ledger import Finalised
from offsets.models import SECRET_LENGTH, Inventory, Link, new_secret

COOKIE = "inventories"
SPARE_COOKIE = "spare-key"
COOKIE_AGE = 400 * 24 * 3600  # the most that browsers allow
MOST_KEYS = 120  # a cookie holds 4 kB


def held_keys(request: HttpRequest) -> list[str]:
    return _keys_in(request, COOKIE)


def hand_out_spare_key(response: HttpResponse) -> HttpResponse:
    """A key to change the lock to. The browser has it beforehand, so a lost answer cannot shut it out."""
    return _hold(response, [new_secret()], SPARE_COOKIE)


def spare_key(request: HttpRequest) -> str | None:
    return next(iter(_keys_in(request, SPARE_COOKIE)), None)


def remember(request: HttpRequest, response: HttpResponse, inventory: Inventory) -> HttpResponse:
    """Give this browser the inventory's key. When the cookie is full, the least recently used key goes."""
    keys = list(dict.fromkeys([inventory.key, *held_keys(request)]))[:MOST_KEYS]
    return _hold(response, keys)


def forget(request: HttpRequest, response: HttpResponse, inventory: Inventory) -> HttpResponse:
    # The wizards keep unsent typing in the browser's storage.
    response["Clear-Site-Data"] = '"storage"'
    response.delete_cookie(SPARE_COOKIE)
    return _hold(response, [key for key in held_keys(request) if key != inventory.key])


def require_owner(request: HttpRequest, inventory: Inventory) -> None:
    if not _is_owner(request, inventory):
        raise Http404


def private(view: View) -> View:
    """Keeps a page out of caches and search engines, and answers for a deleted or finalised inventory."""

    @wraps(view)
    def wrapper(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            response = view(request, *args, **kwargs)
        except Inventory.DoesNotExist as deleted_meanwhile:
            raise Http404 from deleted_meanwhile
        except Finalised as final:
            ours = final.inventory if _is_owner(request, final.inventory) else None
            response = render(request, "offsets/finalised.html", {"inventory": ours}, status=409)
        add_never_cache_headers(response)
        response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    return wrapper


def owned(view: Callable[Concatenate[HttpRequest, Inventory, ...], HttpResponse]) -> View:
    """Turns the URL's `inventory_id` into the inventory. A stranger gets 404, as if there were none."""

    @private
    @wraps(view)
    def wrapper(request: HttpRequest, inventory_id: UUID, **kwargs: Any) -> HttpResponse:
        inventory = get_object_or_404(Inventory, pk=inventory_id)
        require_owner(request, inventory)
        return view(request, inventory, **kwargs)

    return wrapper


def linked(role: Link.Role) -> Callable[[Callable[Concatenate[HttpRequest, Link, ...], HttpResponse]], View]:
    """Turns the URL's `token` into the link of that role, with its inventory. Any other token gets 404."""

    def decorate(view: Callable[Concatenate[HttpRequest, Link, ...], HttpResponse]) -> View:
        @private
        @wraps(view)
        def wrapper(request: HttpRequest, token: str, **kwargs: Any) -> HttpResponse:
            link = get_object_or_404(Link.objects.select_related("inventory"), role=role, token=token)
            return view(request, link, **kwargs)

        return wrapper

    return decorate


def address_of(link: Link, request: HttpRequest) -> str:
    path = link.get_absolute_url()
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def _is_owner(request: HttpRequest, inventory: Inventory) -> bool:
    keys = [*held_keys(request), *_keys_in(request, SPARE_COOKIE)]
    return any(constant_time_compare(key, inventory.key) for key in keys)


def _keys_in(request: HttpRequest, cookie: str) -> list[str]:
    keys = request.COOKIES.get(cookie, "").split(".")
    return [key for key in keys if len(key) == SECRET_LENGTH and key.isascii() and key.isalnum()][:MOST_KEYS]


def _hold(response: HttpResponse, keys: list[str], cookie: str = COOKIE) -> HttpResponse:
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(cookie, ".".join(keys), COOKIE_AGE, secure=secure, httponly=True, samesite="Lax")
    return response
