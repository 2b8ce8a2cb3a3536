"""The floor: a bare view with one database read, behind a new Django project's middleware."""

from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpRequest, HttpResponse
from django.urls import path

from config.wsgi import application as umeawase
from factors.models import Edition

DEFAULT_MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]


def floor(request: HttpRequest) -> HttpResponse:
    return HttpResponse(Edition.objects.get(slug="jcof").title_en)


urlpatterns = [path("floor", floor)]


class FloorHandler(WSGIHandler):
    def load_middleware(self, is_async: bool = False) -> None:
        ours, settings.MIDDLEWARE = settings.MIDDLEWARE, DEFAULT_MIDDLEWARE
        super().load_middleware(is_async)
        settings.MIDDLEWARE = ours

    def get_response(self, request: HttpRequest) -> Any:
        request.urlconf = __name__
        return super().get_response(request)


bare = FloorHandler()


def application(environ: Any, start_response: Any) -> Any:
    return (bare if environ["PATH_INFO"] == "/floor" else umeawase)(environ, start_response)
