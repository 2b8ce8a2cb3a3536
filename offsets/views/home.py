from django.db import transaction
from django.db.models import Exists, OuterRef
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from config.limits import rate_limited
from offsets.access import held_keys, remember
from offsets.kinds import EVERYDAY_KINDS
from offsets.models import Draft, Inventory


@never_cache
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    unfinished = Exists(Draft.objects.filter(inventory=OuterRef("pk"), unsaved=True))
    held = Inventory.objects.filter(key__in=held_keys(request)).annotate(unfinished=unfinished)
    # One that was started and left at once holds nothing to come back to.
    inventories = [i for i in held.order_by("-updated_at") if i.sums or i.title or i.unfinished]
    return render(request, "offsets/home.html", {"kinds": EVERYDAY_KINDS, "inventories": inventories})


@require_POST
@rate_limited("create")
def start(request: HttpRequest, kind_slug: str) -> HttpResponse:
    kind = next((kind for kind in EVERYDAY_KINDS if kind.slug == kind_slug), None)
    if not kind or request.POST.get("sector") not in kind.sector_slugs:
        raise Http404
    with transaction.atomic():
        inventory = Inventory.objects.start(kind)
        draft = inventory.drafts.create(sector=request.POST["sector"])
    return remember(request, redirect(draft), inventory)
