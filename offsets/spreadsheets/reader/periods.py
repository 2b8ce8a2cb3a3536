"""Years for dates that were written without one."""

import re
import unicodedata
from calendar import monthrange
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise

from factors.sheets import DateError, WrittenDate, parse_date

_YEAR = r"(?:(?:19|20)\d\d|(?:令和|平成) ?(?:\d\d?|元))"
_DATE = rf"{_YEAR} ?[年/.-] ?\d\d?(?: ?[月/.-] ?\d\d?(?!\d)| ?月)?"
_RANGE = re.compile(rf"({_DATE})\D{{0,8}}?(?:[~〜–-]|から|to)\s*({_DATE}|\d\d?[月/]\d\d?)")
_WHOLE_YEAR = re.compile(rf"({_YEAR}) ?年(度)?(?! ?\d)")
_ONE_MONTH = re.compile(rf"({_YEAR} ?年 ?\d\d? ?月)(?! ?\d)")


def date_range(text: str) -> tuple[date, date] | None:
    """The first and last day of something like 2026/1/15～2/14. Raises DateError."""
    if not (found := _RANGE.search(unicodedata.normalize("NFKC", text))):
        return None
    start, end = map(parse_date, found.groups())
    assert start.year
    first = _last_day(start._replace(day=start.day or 1), start.year)
    return first, _last_day(end, end.year or start.year + (end.month < start.month))


def period_end(preamble: Sequence[str]) -> date | None:
    """The last day of the period that a title or a preamble names."""
    text = unicodedata.normalize("NFKC", " ".join(cell[:200] for cell in preamble[:200]))
    with suppress(DateError):
        if period := date_range(text):
            return period[1]
        if found := _ONE_MONTH.search(text):
            month = parse_date(found[1])
            assert month.year
            return _last_day(month, month.year)
        if found := _WHOLE_YEAR.search(text):
            month = parse_date(f"{found[1]}年度3月" if found[2] else f"{found[1]}年12月")
            assert month.year
            return _last_day(month, month.year)
    return None


def likely_end(written: Sequence[WrittenDate], today: date) -> date:
    """With no period named: the table's newest date, whichever way the table runs, at its latest so far."""
    dated = [_last_day(day, day.year) for day in written if day.year]
    steps = [(later.month - earlier.month) % 12 for earlier, later in pairwise(written)]
    ascending = next((step for step in steps if step), 1) <= 6
    newest = max(written, key=lambda day: day.day or 0) if not any(steps) else written[-1 if ascending else 0]
    if newest.year or not dated:
        return _last_day(newest, newest.year or year_of(newest, today))
    # Only some rows give their year, such as the first and each January.
    return _last_day(newest, max(dated).year + (newest.month < max(dated).month))


def year_of(day: WrittenDate, end: date) -> int:
    """The year that puts the day within the twelve months up to the end."""
    return end.year - ((day.month, day.day or 1) > (end.month, end.day))


def _last_day(day: WrittenDate, year: int) -> date:
    return date(year, day.month, min(day.day or 31, monthrange(year, day.month)[1]))
