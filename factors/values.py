"""A factor's value and unit as a clerk gives them, in a form or a file."""

import re
import unicodedata
from decimal import Decimal

from django.utils.translation import gettext as _

from factors.numbers import MAX_DECIMALS, MAX_WHOLE_DIGITS, NumberError, parse_number, plain
from factors.snapshot import Figure
from factors.units import UnitError, convert, gas_of, parse_unit

# Excel writes a small number as 2.8E-05 when it saves a CSV file.
_VALUE = re.compile(
    r"(?P<digits>[0-9０-９.．,，]+)(?:[eE](?P<power>[-+]?[0-9]{1,2}))?\s*(?P<unit>[^\W\d_⁰¹²³⁴-⁹].*|[㎀-㏟].*)?"
)


def read_value(typed: str, unit: str, kept: Figure | None) -> tuple[Decimal, str]:
    """The value and unit to store. A factor that is already `kept` stays in its unit, converted exactly.

    The unit may follow the number, or be left out. Raises NumberError or UnitError.
    """
    found = _VALUE.fullmatch(typed)
    value = parse_number(found["digits"] if found else typed)
    if found and found["power"]:
        value = value.scaleb(int(found["power"]))
    unit = unicodedata.normalize("NFKC", (found and found["unit"]) or unit).replace(" ", "")
    if kept:
        value, unit = _in_kept_unit(value, unit or kept.unit, kept.unit)
        if found and found["power"] and value == kept.value:
            value = kept.value
    elif not unit:
        raise UnitError(_("A new factor needs its unit."))
    parse_unit(unit)
    if value.adjusted() >= MAX_WHOLE_DIGITS or len(plain(value).partition(".")[2]) > MAX_DECIMALS:
        raise NumberError(
            _("This cannot be written exactly in %(unit)s. Give it in that unit.") % {"unit": unit}
        )
    return Decimal(plain(value)), unit


def _in_kept_unit(value: Decimal, unit: str, kept_unit: str) -> tuple[Decimal, str]:
    converted = convert(value, unit, kept_unit)
    # CO2 and CO2e convert one for one, but say different things.
    gas, kept_gas = gas_of(unit), gas_of(kept_unit)
    return converted, kept_unit.replace(kept_gas, gas, 1) if gas and kept_gas else kept_unit
