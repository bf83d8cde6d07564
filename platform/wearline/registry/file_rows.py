"""What a plugin reads from a file, as a grid of built-in values."""

from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import islice
from numbers import Real

from wearline.registry.catalogue import FileFormatInfo
from wearline.sdk import FileFormat

Grid = list[list[str | float | date]]
"""Headings, then rows. A blank is the empty string."""


def describe(file_format: FileFormat) -> FileFormatInfo:
    suffixes = [file_format.suffixes] if isinstance(file_format.suffixes, str) else file_format.suffixes
    return FileFormatInfo(name=file_format.name, suffixes=tuple(suffix.lower() for suffix in suffixes))


def grid_of(file_format: FileFormat, content: bytes, most_rows: int) -> Grid | None:
    """It stops one row past `most_rows`, for the caller to refuse. A column with no value in it is left out."""
    found = file_format.read(content)
    if found is None:
        return None
    rows = [{str(name): _cell(value) for name, value in row.items()} for row in islice(found, most_rows + 1)]
    headings = list(dict.fromkeys(name for row in rows for name, cell in row.items() if cell != ""))
    return [[*headings], *([row.get(name, "") for name in headings] for row in rows)]


def _cell(value: object) -> str | float | date:
    """Never of a plugin's own class, which the platform could not unpickle."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case str():
            return "".join(value)
        case Real() | Decimal():
            return float(value)
        case datetime():
            return datetime.fromisoformat((value.astimezone(UTC) if value.tzinfo else value).isoformat())
        case date():
            return date(value.year, value.month, value.day)
    raise TypeError(f"a cell may be text, a number, a date or None, and not {value!r:.60}")
