from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from config.limits import rate_limited
from offsets.access import owned
from offsets.evidence.forms import EvidenceForm
from offsets.ledger import locked, require_open
from offsets.models import Inventory


@owned
@rate_limited("upload")
def evidence(request: HttpRequest, inventory: Inventory, entry_id: int) -> HttpResponse:
    if request.method != "POST":
        require_open(inventory)
        form = EvidenceForm(entry=get_object_or_404(inventory.entries, pk=entry_id))
    else:
        data, files = request.POST, request.FILES
        with locked(inventory):
            form = EvidenceForm(data, files, entry=get_object_or_404(inventory.entries, pk=entry_id))
            if form.is_valid():
                form.save()
                messages.success(request, _("Saved."))
                return redirect("evidence", inventory.pk, entry_id)
    return render(
        request, "evidence/evidence.html", {"inventory": inventory, "entry": form.entry, "form": form}
    )


@owned
@require_safe
def file(request: HttpRequest, inventory: Inventory, file_id: int) -> HttpResponse:
    return get_object_or_404(inventory.files, pk=file_id).as_download()


@owned
def remove_file(request: HttpRequest, inventory: Inventory, entry_id: int, file_id: int) -> HttpResponse:
    files = get_object_or_404(inventory.entries, pk=entry_id).files.filter(pk=file_id)
    if request.method == "POST":
        with locked(inventory):
            files.update(entry=None)
        return redirect("evidence", inventory.pk, entry_id)
    return render(
        request, "evidence/remove_file.html", {"inventory": inventory, "file": get_object_or_404(files)}
    )
