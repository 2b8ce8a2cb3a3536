"""Rate limits, by address. They are wide, because a whole bus or office may share one."""

import ipaddress
from collections.abc import Callable
from datetime import UTC, datetime
from functools import wraps
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from config.models import RequestCount
from config.views import too_many_requests

PERIOD_SECONDS = 600

View = Callable[..., HttpResponse]


def rate_limited(action: str) -> Callable[[View], View]:
    """Counts a view's posts against `settings.RATE_LIMITS[action]`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def wrapper(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
            if request.method == "POST" and (wait := _seconds_to_wait(action, _network(request))):
                return too_many_requests(request, wait)
            return view(request, *args, **kwargs)

        return wrapper

    return decorate


def _seconds_to_wait(action: str, network: str) -> int:
    if not (most := settings.RATE_LIMITS[action]):
        return 0
    now = timezone.now()
    end = (int(now.timestamp()) // PERIOD_SECONDS + 1) * PERIOD_SECONDS
    key = salted_hmac("rate limit", f"{action} {network} {end}", algorithm="sha256").hexdigest()
    with_room = RequestCount.objects.filter(key=key, count__lt=most)
    if with_room.update(count=F("count") + 1):
        return 0
    with transaction.atomic():
        RequestCount.objects.filter(expires_at__lte=now).delete()
        period = RequestCount(key=key, expires_at=datetime.fromtimestamp(end, UTC))
        RequestCount.objects.bulk_create([period], ignore_conflicts=True)
        return 0 if with_room.update(count=F("count") + 1) else end - int(now.timestamp())


def _network(request: HttpRequest) -> str:
    """An IPv6 subscriber has a whole /64 to choose addresses from."""
    given = request.META.get("REMOTE_ADDR", "")
    try:
        address = ipaddress.IPv6Address(given)
    except ValueError:
        return str(given)
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
