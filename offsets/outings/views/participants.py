"""The pages behind the invitation and the personal links. They show nobody else's name or answer."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from config.limits import rate_limited
from offsets.access import COOKIE_AGE, linked, private
from offsets.ledger import locked
from offsets.models import Link
from offsets.outings.answering import AnswerForm, withdraw
from offsets.outings.models import Answer
from offsets.outings.shares import footprints, heads_of, vehicles_of
from offsets.outings.views.answers import live_figure, outing_of, posted, render_form

COOKIE = "answers"
MOST_REMEMBERED = 40


@rate_limited("join")
@linked(Link.Role.PARTICIPANT)
def join(request: HttpRequest, link: Link) -> HttpResponse:
    outing = outing_of(link.inventory)
    if request.headers.get("HX-Request"):
        return live_figure(request, outing)
    if request.method != "POST":
        ours = [] if "another" in request.GET else list(outing.answers.filter(token__in=_held(request)))
        if ours or not outing.takes_answers:
            context = {"outing": outing, "inventory": link.inventory, "answers": ours}
            return render(request, "outings/answered.html", context)
        return render_form(request, "outings/join.html", AnswerForm(None, outing), sent=len(_held(request)))
    with locked(link.inventory, even_if_final=True) as ledger:
        # Read again under the lock: the link may have been renewed, or the answers closed.
        link = get_object_or_404(link.inventory.links, pk=link.pk)
        form = AnswerForm(request.POST, outing_of(link.inventory))
        if form.outing.takes_answers and form.is_valid():
            return _thank(request, form.save(ledger, link))
    return render_form(request, "outings/join.html", form, sent=len(_held(request)))


@private
@require_safe
def own_answer(request: HttpRequest, token: str) -> HttpResponse:
    answer = _answer(token)
    outing = answer.outing
    head = get_object_or_404(heads_of(outing.inventory), leg__answer=answer)
    context = {
        "outing": outing,
        "inventory": outing.inventory,
        "answer": answer,
        "footprint": footprints(outing.inventory, [head], vehicles_of(outing))[0],
        "address": personal_address(answer, request),
    }
    return _remember(request, render(request, "outings/own_answer.html", context), answer)


@private
def correct(request: HttpRequest, token: str) -> HttpResponse:
    answer = _answer(token)
    if request.headers.get("HX-Request"):
        return live_figure(request, answer.outing, answer)
    form = AnswerForm(None, answer.outing, answer)
    if data := posted(request):
        with locked(answer.outing.inventory, even_if_final=True) as ledger:
            form = AnswerForm(data, outing_of(ledger.inventory), _answer(token))
            if form.outing.takes_answers and form.is_valid():
                return _thank(request, form.save(ledger))
    return render_form(request, "outings/join.html", form, answer=answer)


@private
@require_POST
def take_back(request: HttpRequest, token: str) -> HttpResponse:
    # The second half of a double click finds nothing.
    if answer := Answer.objects.filter(token=token).first():
        with locked(answer.outing.inventory, even_if_final=True) as ledger:
            if not outing_of(ledger.inventory).takes_answers:
                return redirect(answer)
            withdraw(ledger, answer)
    messages.success(request, _("Your answer has been withdrawn."))
    return redirect(answer.invitation if answer and answer.invitation else "home")


def personal_address(answer: Answer, request: HttpRequest) -> str:
    return request.build_absolute_uri(settings.PUBLIC_URL + answer.get_absolute_url())


def _answer(token: str) -> Answer:
    return get_object_or_404(Answer.objects.select_related("outing__inventory", "invitation"), token=token)


def _thank(request: HttpRequest, answer: Answer) -> HttpResponse:
    messages.success(request, _("Thank you. The organiser has your answer, and you can close this page."))
    return _remember(request, redirect(answer), answer)


def _held(request: HttpRequest) -> list[str]:
    tokens = request.COOKIES.get(COOKIE, "").split(".")
    return [token for token in tokens if token.isascii() and token.isalnum()][:MOST_REMEMBERED]


def _remember(request: HttpRequest, response: HttpResponse, answer: Answer) -> HttpResponse:
    tokens = ".".join(dict.fromkeys([answer.token, *_held(request)]))
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(COOKIE, tokens, COOKIE_AGE, path="/s/", secure=secure, httponly=True, samesite="Lax")
    return response
