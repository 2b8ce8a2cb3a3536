"""The organiser's live page, and the answers that they enter and correct."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from offsets.access import owned, remember
from offsets.ledger import locked
from offsets.methods.rounding import to_figures
from offsets.models import Inventory
from offsets.outings import summary
from offsets.outings.answering import AnswerForm, withdraw
from offsets.outings.estimate import mean_kg
from offsets.outings.models import Answer, Leg, Outing
from offsets.outings.shares import footprints, heads_of, vehicles_of
from offsets.outings.views.answers import live_figure, outing_of, posted, render_form
from offsets.outings.views.participants import personal_address

ANSWERS_A_PAGE = 50


@owned
@require_safe
def overview(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    """A poll names the version that it shows, and costs one query for as long as that stands."""
    version = f"{inventory.updated_at:%Y%m%d%H%M%S%f}"
    if request.headers.get("X-Shown-Version") == version:
        return HttpResponse(status=204)
    context = {"version": version, **_progress(outing_of(inventory), request.GET.get("page"))}
    if request.headers.get("HX-Request"):
        return render(request, "outings/progress.html", context)
    return remember(request, render(request, "outings/outing.html", context), inventory)


def _progress(outing: Outing, page_number: str | None) -> dict[str, Any]:
    inventory = outing.inventory
    vehicles = vehicles_of(outing)
    estimate = outing.estimate
    page = Paginator(heads_of(inventory), ANSWERS_A_PAGE).get_page(page_number)
    repeated = summary.repeated_names(outing)
    heads = outing.answered + (outing.missing if estimate else 0)
    return {
        "inventory": inventory,
        "outing": outing,
        "heads": heads,
        "per_head": inventory.tally.kg / heads if heads else None,
        "rostered": outing.answered - sum(outing.answers.values_list("people", flat=True)),
        "estimate": estimate,
        "mean": to_figures(mean_kg(outing), 4) if outing.answered else None,
        "vehicles": vehicles.values(),
        "chart": summary.by_mode(outing, vehicles.values()),
        "page": page,
        "repeated": len(repeated),
        "rows": [
            (f, summary.name_key(f.head.who) in repeated) for f in footprints(inventory, page, vehicles)
        ],
    }


@owned
@require_POST
def switch(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    """Each button names the state that it wants, so pressing it twice changes nothing more."""
    with locked(inventory):
        outing = outing_of(inventory)
        if "closed" in request.POST:
            outing.closed = request.POST["closed"] == "yes"
        if "estimate" in request.POST:
            outing.estimates = request.POST["estimate"] == "yes"
        outing.save()
    return redirect(outing)


@owned
def answer(request: HttpRequest, inventory: Inventory, answer_id: int | None = None) -> HttpResponse:
    def read() -> tuple[Outing, Answer | None]:
        outing = outing_of(inventory)
        return outing, None if answer_id is None else get_object_or_404(outing.answers, pk=answer_id)

    outing, existing = read()
    if request.headers.get("HX-Request"):
        return live_figure(request, outing, existing)
    form = AnswerForm(None, outing, existing)
    if data := posted(request):
        with locked(inventory) as ledger:
            form = AnswerForm(data, *read())
            if form.is_valid():
                messages.success(request, _("Saved the answer of %(name)s.") % {"name": form.save(ledger)})
                return redirect(outing)
    address = existing and personal_address(existing, request)
    return render_form(
        request, "outings/answer.html", form, answer=existing, address=address, sent=outing.answered
    )


@owned
@require_POST
def delete_answer(request: HttpRequest, inventory: Inventory, answer_id: int) -> HttpResponse:
    with locked(inventory) as ledger:
        outing = outing_of(inventory)
        if found := outing.answers.filter(pk=answer_id).first():
            withdraw(ledger, found)
    messages.success(request, _("The answer has been deleted."))
    return redirect(outing)


@owned
@require_safe
def edit_leg(request: HttpRequest, inventory: Inventory, entry_id: int) -> HttpResponse:
    leg = get_object_or_404(Leg, entry=entry_id, answer__outing=inventory.pk)
    return redirect("outing-answer", inventory.pk, leg.answer_id)


@owned
@require_safe
def edit_estimate(request: HttpRequest, inventory: Inventory, entry_id: int) -> HttpResponse:
    return redirect(f"{outing_of(inventory).get_absolute_url()}#estimate")
