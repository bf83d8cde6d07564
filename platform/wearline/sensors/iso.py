from datetime import date, datetime

from wearline.core import plant_time

_DATE_LENGTH = len("2026-05-01")


def read_iso(text: str) -> plant_time.When:
    """An ISO 8601 date, which stays a date, or a date and time. Raises `ValueError`."""
    if len(text) <= _DATE_LENGTH:
        when = date.fromisoformat(text)
    elif text[_DATE_LENGTH] in "Tt ":
        when = datetime.fromisoformat(text.upper())
    else:  # Python would read the zone of 2026-05-01+02:00 as two o'clock.
        raise ValueError(text)
    if not date.min.year < when.year < date.max.year:  # A change of zone would overflow.
        raise ValueError(text)
    return when
