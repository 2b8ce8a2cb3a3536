"""How pages write figures. Rounding itself is in offsets.methods.rounding."""

from decimal import Decimal

from django import template

from factors.numbers import grouped, trimmed
from offsets.charts import Bar, bars
from offsets.methods import rounding
from offsets.methods.comparison import Comparison, Pair

register = template.Library()


@register.filter
def kg(amount: Decimal | str) -> str:
    """An unrounded mass as pages show it."""
    return grouped(rounding.shown(Decimal(amount)))


@register.filter
def checkable(amount: Decimal | str) -> str:
    return grouped(Decimal(trimmed(rounding.checkable(Decimal(amount)))))


@register.filter
def tonnes(amount_kg: Decimal) -> str:
    return kg(amount_kg / 1000)


@register.filter
def digits(number: Decimal | int | str) -> str:
    """A number that is already rounded, or is as printed: every digit, and no exponent."""
    return grouped(Decimal(number))


@register.simple_tag
def pair_of_bars(pair: Comparison | Pair, ours: str, average: str) -> list[Bar]:
    return bars([(ours, pair.ours), (average, pair.average)])
