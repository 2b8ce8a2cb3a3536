"""The organiser's forms, and what they share with the participant's."""

import re
from base64 import b64encode
from typing import Any

from django import forms
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from factors.snapshot import Snapshot
from factors.text import storable
from offsets.forms import DateInput, StaleAwareForm
from offsets.methods.problems import InvalidAnswers
from offsets.methods.sectors.car import ECONOMY, FUELS
from offsets.methods.travel import ROUND_TRIP
from offsets.models import SECRET_LENGTH, Entry, new_secret
from offsets.modes import MODES, MOST_PEOPLE, mode_of, read_people

SHARED_MODES = ("hired_bus", "car", "kei_car", "truck")


class NameField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return " ".join(storable(str(value or "")).split())


class PeopleField(forms.Field):
    widget = forms.TextInput({"inputmode": "numeric", "class": "short"})

    def __init__(self, *, most: int = MOST_PEOPLE, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.most = most

    def to_python(self, value: Any) -> int | None:
        text = str(value or "").strip()
        try:
            return read_people(text, self.most) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error


def amount_field(label: Any, help_text: Any = "") -> forms.CharField:
    """Left as text, for the sector's own question to read."""
    widget = forms.TextInput({"inputmode": "decimal", "class": "short", "autocomplete": "off"})
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=100, widget=widget)


class JourneyFields(forms.Form):
    """Named as the sectors name their answers."""

    distance_km = amount_field(_("Distance, one way (km)"), _("Roughly is fine. A map app shows it."))
    round_trip = forms.ChoiceField(
        label=ROUND_TRIP.label,
        choices=[("true", ROUND_TRIP.yes), ("false", ROUND_TRIP.no)],
        initial="true",
        required=False,
        widget=forms.RadioSelect({"class": "pair"}),
    )
    fuel = forms.ChoiceField(
        label=_("Fuel"), choices=[("", _("Petrol (diesel for a bus)")), *FUELS.items()], required=False
    )
    fuel_economy = amount_field(
        ECONOMY,
        _("In km/L (km/kWh if electric, km/kg for LPG). Needed for a motorcycle, an electric car or LPG."),
    )


class OnceForm(StaleAwareForm):
    """A form that makes something. Sent twice, it names the same thing, with no need for a cookie."""

    nonce = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Set after the fingerprint is taken, since it differs each time that the page is shown.
        self.initial["nonce"] = self.data.get("nonce", "").strip() or new_secret()

    def secret_for(self, *what: object) -> str:
        digest = salted_hmac("once", repr((self.initial["nonce"], *what)), algorithm="sha512").digest()
        return re.sub("[+/]", "", b64encode(digest).decode())[:SECRET_LENGTH]


class OutingForm(OnceForm):
    title = NameField(
        label=_("Name of the outing"),
        help_text=_("For example: the autumn bus trip."),
        max_length=100,
        error_messages={"required": _("Enter a name for the outing.")},
    )
    starts_on = forms.DateField(label=_("Date"), required=False, widget=DateInput)
    destination = NameField(label=_("Destination"), max_length=100, required=False)
    expected = PeopleField(
        label=_("How many people do you expect?"), help_text=_("You can change this later."), required=False
    )


class VehicleForm(StaleAwareForm, JourneyFields):
    field_order = ["who", "mode"]

    who = NameField(
        label=_("Name of the vehicle"),
        help_text=_("Participants choose it by this name, such as “Bus 1”."),
        max_length=100,
        error_messages={"required": _("Enter a name for the vehicle.")},
    )
    mode = forms.ChoiceField(
        label=_("Vehicle"),
        choices=[(slug, MODES[slug].label) for slug in SHARED_MODES],
        initial=SHARED_MODES[0],
        widget=forms.RadioSelect,
    )
    fuel_used = amount_field(
        _("Fuel used"),
        _("In L (kWh if electric, kg for LPG), for the whole trip. It replaces the distance."),
    )

    def __init__(self, data: Any, entry: Entry, others: dict[str, Any], factors: Snapshot) -> None:
        """`others` holds the other vehicles' answers, by their names."""
        self.entry, self.others, self.factors = entry, others, factors
        super().__init__(data, initial=_typed_for(entry) if entry.pk else {})

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if self.errors:
            return cleaned
        try:
            self.result = MODES[cleaned["mode"]].work_out(cleaned, self.factors)
        except InvalidAnswers as invalid:
            for problem in invalid.problems:
                self.add_error(problem.answer if problem.answer in self.fields else None, problem.message)
        else:
            if cleaned["who"] in self.others and not self._is_double_click(cleaned["who"]):
                self.add_error(
                    "who", _("Another vehicle has this name. Participants need to tell them apart.")
                )
        return cleaned

    def _is_double_click(self, name: str) -> bool:
        return not self.entry.pk and self.others[name] == self.result.answers


def _typed_for(vehicle: Entry) -> dict[str, str]:
    mode = mode_of(vehicle.result)
    fuel = vehicle.result.work.get("fuel")
    return {
        **vehicle.answers,
        "who": vehicle.who,
        "mode": mode.slug,
        "round_trip": "true"
        if vehicle.answers.get("round_trip") or "fuel_used" in vehicle.answers
        else "false",
        "fuel": "" if fuel == mode.gives["fuel"] else fuel,
    }
