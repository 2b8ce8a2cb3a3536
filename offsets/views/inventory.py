from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from offsets import charts
from offsets.access import forget, owned, remember
from offsets.forms import DetailsForm
from offsets.ledger import locked
from offsets.methods.comparison import compare_with_average
from offsets.models import Inventory

ENTRIES_A_PAGE = 30


@owned
@require_safe
def overview(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    tally = inventory.tally
    page = Paginator(inventory.entries.all(), ENTRIES_A_PAGE).get_page(request.GET.get("page"))
    households = [
        (entry, compare_with_average(entry.result)) for entry in page if entry.sector == "household"
    ]
    context = {
        "inventory": inventory,
        "tally": tally,
        "chart": charts.by_sector(tally),
        "page": page,
        "drafts": inventory.drafts.filter(unsaved=True),
        "comparisons": [(entry, comparison) for entry, comparison in households if comparison],
    }
    # Each visit renews the cookie, so that it does not run out while the inventory is in use.
    return remember(request, render(request, "offsets/inventory.html", context), inventory)


@owned
def details(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    form = DetailsForm(instance=inventory)
    if request.method == "POST":
        with locked(inventory):
            form = DetailsForm(request.POST, instance=Inventory.objects.get(pk=inventory.pk))
            if form.is_valid():
                form.save()
                messages.success(request, _("Saved."))
                return redirect(inventory)
    return render(request, "offsets/details.html", {"inventory": inventory, "form": form})


@owned
def delete(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if request.method != "POST":
        return render(request, "offsets/delete_inventory.html", {"inventory": inventory})
    inventory.delete()
    messages.success(request, _("Everything in that calculation has been deleted."))
    return forget(request, redirect("home"), inventory)
