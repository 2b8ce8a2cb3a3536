"""Numbers as people type them, and as we write them."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from factors.text import excerpt

MAX_WHOLE_DIGITS = 13
MAX_DECIMALS = 20

# Not NFKC, which would read 10² as 102.
_HALF_WIDTH = str.maketrans("０１２３４５６７８９．，＋－−。、ｅＥ", "0123456789.,+--.,eE")
_PLAIN = re.compile(rf"[0-9]{{1,{MAX_WHOLE_DIGITS}}}(\.[0-9]{{1,{MAX_DECIMALS}}})?")
_NUMBER = re.compile(r"\+?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.[0-9]*)?|\.[0-9]+)")
_NUMBER_THEN_REST = re.compile(r"([-+]?[0-9.,]+)\s*(.*)", re.DOTALL)
_POWER = re.compile(r"[eE][-+]?[0-9]|[⁰¹²³⁴-⁹^]|[x×*]\s*10")
_LONGEST = 80


class NumberError(ValueError):
    """Says, in the active language, why a text is not a usable number."""


def parse_number(text: str, units: Iterable[str] = ()) -> Decimal:
    """Read an amount of zero or more, keeping its trailing zeros. It may end in one of `units`."""
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    if len(text) > _LONGEST:
        raise NumberError(_("This number has too many digits."))
    found = _NUMBER_THEN_REST.fullmatch(text.translate(_HALF_WIDTH).strip())
    if not found:
        raise NumberError(_("Enter a number in digits, such as 12 or 12.5."))
    digits, rest = found.groups()
    if rest:
        _check_unit(rest, list(units))
    if not _NUMBER.fullmatch(digits):
        raise NumberError(_why_malformed(digits))
    whole, _point, decimals = digits.replace(",", "").lstrip("+").partition(".")
    if len(whole.lstrip("0")) > MAX_WHOLE_DIGITS or len(decimals) > MAX_DECIMALS:
        raise NumberError(_("This number has too many digits."))
    return Decimal(f"{whole}.{decimals}")


def plain(number: Decimal) -> str:
    """With every digit that the number has, and never an exponent."""
    return f"{number:f}"


def trimmed(number: Decimal) -> str:
    """Without the trailing zeros that arithmetic leaves."""
    text = plain(number)
    return text.rstrip("0").rstrip(".") if "." in text else text


def grouped(number: Decimal) -> str:
    return f"{number:,f}"


def _check_unit(typed: str, units: list[str]) -> None:
    if _POWER.match(typed):
        raise NumberError(_("Write the number out in full, without a power or an exponent."))
    if _unit_spelling(typed) in map(_unit_spelling, units):
        return
    if typed[0].isdigit():
        raise NumberError(_("Enter one number, with no space or symbol inside it."))
    if units:
        message = _("This is asked in %(unit)s. Enter the number alone, without “%(typed)s”.")
        raise NumberError(message % {"unit": units[0], "typed": excerpt(typed)})
    raise NumberError(_("Enter the number alone, without “%(typed)s”.") % {"typed": excerpt(typed)})


def _unit_spelling(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit).casefold().replace(" ", "")


def _why_malformed(digits: str) -> str:
    if digits.startswith("-"):
        return _("This cannot be negative.")
    if digits.count(".") > 1:
        return _("A number can have only one decimal point.")
    if "," in digits:
        return _("A comma only separates thousands, as in 1,500. For a decimal, use a point, as in 1.5.")
    return _("Enter a number in digits, such as 12 or 12.5.")
