"""When each row was submitted, as Forms and Moodle write it. Time zones are left out."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from stepmark.tables.model import Row

_MONTHS = {
    name: number
    for names in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "gen feb mar apr mag giu lug ago set ott nov dic",
    )
    for number, name in enumerate(names.split(), start=1)
}
_NUMERIC = re.compile(r"(\d{1,4})[/.-](\d{1,2})[/.-](\d{1,4})")
_DAY_FIRST = re.compile(r"(?P<day>\d{1,2})[ .-]+(?P<month>[a-z]{3})[a-z]*[ .,-]+(?P<year>\d{4})")
_MONTH_FIRST = re.compile(r"\b(?P<month>[a-z]{3})[a-z]* (?P<day>\d{1,2}),? (?P<year>\d{4})")
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_CLOCK = re.compile(r"(\d{1,2})[:.](\d\d)(?:[:.](\d\d))?(?:\.\d+)? ?(a\.?m|p\.?m|m\.|p\.)?")


def in_time_order(rows: Sequence[Row], column: int | None) -> list[tuple[Row, datetime | None]]:
    """The rows with their times, earliest first.

    Where `03/04` could be March or April no time is given, though the rows are still ordered if
    both readings agree on the order.
    """
    texts = ["" if column is None else row.cells[column].text for row in rows]
    one, other = ([_parse(text, day_first) for text in texts] for day_first in (True, False))
    if one.count(None) != other.count(None):
        one = other = min(one, other, key=lambda times: times.count(None))
    order = _order(one)
    if order != _order(other):
        order = list(range(len(rows)))
    return [(rows[i], one[i] if one[i] == other[i] else None) for i in order]


def _order(times: list[datetime | None]) -> list[int]:
    """Rows with a time are sorted among themselves; the others keep their places."""
    timed = iter(sorted((time, index) for index, time in enumerate(times) if time))
    return [next(timed)[1] if time else index for index, time in enumerate(times)]


def _parse(text: str, day_first: bool) -> datetime | None:
    text = " ".join(text.lower().split())
    if _SERIAL.fullmatch(text):
        return _SPREADSHEET_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
    if date := _NUMERIC.match(text):
        first, second, third = map(int, date.groups())
        if len(date[1]) == 4:
            year, month, day = first, second, third
        else:
            day, month = (first, second) if day_first else (second, first)
            year = third if third > 99 else 2000 + third
    elif date := _DAY_FIRST.search(text) or _MONTH_FIRST.search(text):
        year, month, day = int(date["year"]), _MONTHS.get(date["month"], 0), int(date["day"])
    else:
        return None
    hour = minute = seconds = 0
    if clock := _CLOCK.search(text, date.end()):
        hour, minute, seconds = (int(part or 0) for part in clock.groups()[:3])
        if clock[4]:
            hour = hour % 12 + (12 if clock[4].startswith("p") else 0)
    try:
        return datetime(year, month, day, hour, minute, seconds)
    except ValueError:
        return None
