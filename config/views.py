"""Pages that belong to the site as a whole."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from factors.models import Revision


@never_cache
def health(request: HttpRequest) -> HttpResponse:
    Revision.objects.default()
    return HttpResponse("ok\n", content_type="text/plain")
