"""What the admin's own pages share."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _

from factors.models import Revision


def page(request: HttpRequest, template: str, title: object, **context: Any) -> TemplateResponse:
    context = {**admin.site.each_context(request), "title": title, **context}
    return TemplateResponse(request, f"admin/factors/{template}.html", context)


def require(allowed: bool) -> None:
    if not allowed:
        raise PermissionDenied


def to_revision(revision_id: int) -> HttpResponse:
    return redirect("admin:factors_revision_change", revision_id)


def without_a_draft(request: HttpRequest) -> HttpResponse | None:
    """The way to start a draft, if there is none to change."""
    if Revision.objects.drafts().exists():
        return None
    messages.info(request, _("Changes go into a draft. Start one first."))
    return redirect("admin:factors_revision_add")
