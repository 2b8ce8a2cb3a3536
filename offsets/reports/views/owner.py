"""The owner's report, its versions and its links."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from offsets.access import address_of, owned
from offsets.forms import fingerprint
from offsets.ledger import locked
from offsets.models import Inventory, Link
from offsets.reports import records
from offsets.reports.checklist import checklist
from offsets.reports.report import report_page

# Where each link is handed out.
LINK_PAGES = {Link.Role.READER: ("offset", "tell"), Link.Role.REVIEWER: ("records", "review")}


@owned
@require_safe
def overview(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    link = inventory.links.filter(role=Link.Role.REVIEWER).first()
    context = {
        "inventory": inventory,
        "checklist": checklist(inventory),
        "versions": [records.Record(inventory, version) for version in inventory.versions.all()],
        "address": link and address_of(link, request),
        "seen": fingerprint(inventory.sums),
    }
    return render(request, "reports/overview.html", context)


@owned
@require_safe
def report(request: HttpRequest, inventory: Inventory, number: int | None = None) -> HttpResponse:
    context = report_page(records.Record.of(inventory, number), request.GET.get("page"))
    return render(request, "reports/report.html", {**context, "inventory": inventory})


@owned
@require_POST
def finalise(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    with locked(inventory, even_if_final=True):
        if request.POST.get("seen") != fingerprint(inventory.sums):
            messages.warning(
                request, _("The figures changed after you opened this page. Check them, then finalise.")
            )
        elif not inventory.tally.entries:
            messages.warning(request, _("Nothing is counted yet. Choose something to add."))
        elif inventory.entries_without_reason:
            messages.warning(
                request, _("Before finalising, give a reason for each entry below the needed level.")
            )
        else:
            records.finalise(inventory)
            messages.success(request, _("It is finalised. This version will never change."))
    return redirect("records", inventory.pk)


@owned
@require_POST
def reopen(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    records.reopen(inventory)
    messages.success(request, _("You can change it again. The finalised version is kept as it was."))
    return redirect(inventory)


@owned
@require_POST
def link(request: HttpRequest, inventory: Inventory, role: Link.Role) -> HttpResponse:
    if request.POST.get("action") not in ("make", "revoke"):
        raise Http404
    with locked(inventory, even_if_final=True):
        if request.POST["action"] == "make":
            inventory.links.get_or_create(role=role)
        else:
            inventory.links.filter(role=role).delete()
    page, anchor = LINK_PAGES[role]
    return redirect(f"{reverse(page, args=[inventory.pk])}#{anchor}")
