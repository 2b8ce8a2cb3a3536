"""Setting an outing up: its details, its invitation and its shared vehicles."""

from typing import Any

from django.contrib import messages
from django.db import IntegrityError
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from config.limits import rate_limited
from offsets.access import address_of, owned, remember
from offsets.ledger import locked
from offsets.methods.problems import InvalidAnswers
from offsets.models import Entry, Inventory, Link
from offsets.outings.forms import OutingForm, VehicleForm
from offsets.outings.models import VEHICLE, Leg, Outing
from offsets.outings.reach import reach_warning
from offsets.outings.shares import Footprint, heads_of, party_of, vehicles_of
from offsets.outings.starting import start_outing
from offsets.outings.views.answers import outing_of, posted
from offsets.qr import qr_code

MOST_VEHICLES = 100


@rate_limited("create")
@never_cache
def new(request: HttpRequest) -> HttpResponse:
    return _start(request, OutingForm(posted(request)))


@rate_limited("create")
@owned
def copy(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    initial = {**_details(outing_of(inventory)), "starts_on": None}
    return _start(request, OutingForm(posted(request), initial=initial), inventory)


def _start(request: HttpRequest, form: OutingForm, like: Inventory | None = None) -> HttpResponse:
    if form.is_valid():
        details = {
            name: form.cleaned_data[name] for name in ("title", "starts_on", "destination", "expected")
        }
        key = form.secret_for(details)
        try:
            inventory = start_outing(like=like, key=key, **details).inventory
        except IntegrityError:  # the second half of a double click
            inventory = Inventory.objects.get(key=key)
        except InvalidAnswers as invalid:
            form.add_error(
                None, _("An item cannot be worked out with today’s factors: %(cause)s") % {"cause": invalid}
            )
        if not form.errors:
            return remember(request, redirect("outing-invitation", inventory.pk), inventory)
    return render(request, "outings/new.html", {"form": form, "like": like})


@owned
def details(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    form = OutingForm(initial=_details(outing_of(inventory)))
    if request.method == "POST":
        with locked(inventory):
            outing = outing_of(inventory)
            form = OutingForm(request.POST, initial=_details(outing))
            if form.is_valid():
                _change(outing, form.cleaned_data)
                messages.success(request, _("Saved."))
                return redirect(outing)
    return render(request, "outings/details.html", {"inventory": inventory, "form": form})


def _details(outing: Outing) -> dict[str, Any]:
    inventory = outing.inventory
    return {
        "title": inventory.title,
        "starts_on": inventory.starts_on,
        "destination": outing.destination,
        "expected": outing.expected,
    }


def _change(outing: Outing, details: dict[str, Any]) -> None:
    inventory = outing.inventory
    inventory.title, inventory.starts_on = details["title"], details["starts_on"]
    if inventory.starts_on and inventory.ends_on:
        inventory.ends_on = max(inventory.starts_on, inventory.ends_on)
    inventory.save(update_fields=["title", "starts_on", "ends_on"])
    outing.destination, outing.expected = details["destination"], details["expected"]
    outing.save()


@owned
def invitation(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    outing = outing_of(inventory)
    if request.method != "POST":
        return render(request, "outings/invitation.html", _invitation(request, outing))
    with locked(inventory):
        # The form names the link that it showed, so a double click renews it once.
        if str(outing.invitation.pk) == request.POST.get("renew"):
            outing.invitation.delete()
            inventory.links.create(role=Link.Role.PARTICIPANT)
    messages.success(request, _("Here is the new link. The old one no longer works."))
    return redirect("outing-invitation", inventory.pk)


@owned
@require_safe
def flyer(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    return render(request, "outings/flyer.html", _invitation(request, outing_of(inventory)))


def _invitation(request: HttpRequest, outing: Outing) -> dict[str, Any]:
    link = outing.invitation
    address = address_of(link, request)
    return {
        "inventory": outing.inventory,
        "outing": outing,
        "link": link,
        "address": address,
        "unreachable": reach_warning(address),
        "qr": qr_code(address),
    }


@owned
def vehicle(request: HttpRequest, inventory: Inventory, entry_id: int | None = None) -> HttpResponse:
    outing = outing_of(inventory)
    if request.method != "POST":
        return _render_vehicle(request, outing, *_vehicle_form(request, outing, entry_id))
    with locked(inventory) as ledger:
        entry, form = _vehicle_form(request, outing, entry_id)
        if not entry.pk and len(form.others) >= MOST_VEHICLES:
            form.add_error(None, _("An outing can have at most %(most)d vehicles.") % {"most": MOST_VEHICLES})
        if not form.is_valid():
            return _render_vehicle(request, outing, entry, form)
        entry.who, entry.answers = form.cleaned_data["who"], form.result.answers
        if entry.pk:
            ledger.update(entry)
        # The same again is a double click.
        elif not outing.vehicles.filter(who=entry.who).exists():
            ledger.add([entry])
    messages.success(request, _("Saved. Participants can now choose “%(name)s”.") % {"name": entry.who})
    return redirect(outing)


def _vehicle_form(request: HttpRequest, outing: Outing, entry_id: int | None) -> tuple[Entry, VehicleForm]:
    entry = Entry(sector="car", editor=VEHICLE)
    if entry_id is not None:
        entry = get_object_or_404(outing.vehicles, pk=entry_id)
    others = {other.who: other.answers for other in outing.vehicles if other != entry}
    return entry, VehicleForm(posted(request), entry, others, outing.inventory.factors)


def _render_vehicle(request: HttpRequest, outing: Outing, entry: Entry, form: VehicleForm) -> HttpResponse:
    shares = vehicles_of(outing)[entry.pk].shares if entry.pk else {}
    aboard = Q(leg__vehicle=entry.pk) | Q(leg__answer__in={party.answer_id for party in shares})
    heads = heads_of(outing.inventory).filter(aboard) if shares else []
    riders = [
        (Footprint(party, head), shares[party]) for head in heads if (party := party_of(head)) in shares
    ]
    context = {
        "inventory": outing.inventory,
        "outing": outing,
        "entry": entry,
        "form": form,
        "riders": riders,
    }
    return render(request, "outings/vehicle.html", context)


@owned
@require_POST
def delete_vehicle(request: HttpRequest, inventory: Inventory, entry_id: int) -> HttpResponse:
    outing = outing_of(inventory)
    with locked(inventory) as ledger:
        chosen = outing.vehicles.filter(pk=entry_id)
        if (found := vehicles_of(outing).get(entry_id)) and found.riders:
            messages.warning(request, _("Someone rides in this vehicle. Change their answer first."))
            return redirect(VEHICLE, inventory.pk, entry_id)
        Leg.objects.filter(vehicle__in=chosen).delete()
        ledger.remove(chosen)
    messages.success(request, _("The vehicle has been deleted."))
    return redirect(outing)


@owned
@require_POST
def venue(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    """The catalogue's wizard, with electricity already chosen."""
    typed = {"item": "electricity.average", "label": _("The venue’s electricity")}
    return redirect(inventory.drafts.create(sector="activity", typed=typed, step="amount"))
