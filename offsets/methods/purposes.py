"""The level that a purpose needs: the guideline's Figure 1."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from offsets.methods.terms import Words


@dataclass(frozen=True)
class Purpose:
    who: Words
    what: Words
    needs: int
    recommended: int | None = None


_CITIZEN = _("A citizen or a group")
_COMPANY = _("A company")
_PROVIDER = _("An offset provider")
_PUBLIC = _("An NPO, or local or national government")

PURPOSES = {
    "citizen": Purpose(_CITIZEN, _("Our own activity"), 1),
    "company_product": Purpose(_COMPANY, _("Our product or service"), 2, 3),
    "company_event": Purpose(_COMPANY, _("An event or a conference"), 2),
    "company_operations": Purpose(_COMPANY, _("Our own operations"), 2),
    "provider_customer": Purpose(_PROVIDER, _("A customer’s life or operations"), 1),
    "provider_product": Purpose(_PROVIDER, _("What a customer company sells"), 2, 3),
    "public_operations": Purpose(_PUBLIC, _("Our own operations"), 2),
    "npo_event": Purpose(_PUBLIC, _("An NPO’s event with no sponsors"), 1),
    "public_event": Purpose(
        _PUBLIC, _("A government’s event, a sponsored event or an international conference"), 1, 2
    ),
}
