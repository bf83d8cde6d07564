"""Reading a column of samples from a text file, as instruments and spreadsheets save it."""

import codecs
import csv
import io
import math
import re
from array import array
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, dropwhile, islice, pairwise
from typing import IO

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from numpy.typing import NDArray

MAX_SAMPLES = 2_000_000
MAX_MEGABYTES = 128

_MOST_HEADER_LINES = 50
_LONGEST_LINE = 1000
_TELLING_LINES = 500
_STARTS_AS_NUMBER = re.compile(r"""["']?([-+−]?[.,]?\d|[-+]?(nan|inf)\b)""", re.IGNORECASE)

Line = tuple[int, str]
Splitter = Callable[[str], list[str]]


def read_samples(file: IO[bytes]) -> NDArray[np.float64]:
    """One column of numbers, perhaps under a header or beside a column of times. Raises `ValidationError`."""
    if file.seek(0, io.SEEK_END) > MAX_MEGABYTES * 2**20:
        raise ValidationError(_("The file is larger than the limit of %(limit)s MB.") % {"limit": MAX_MEGABYTES})
    file.seek(0)
    text = io.TextIOWrapper(io.BytesIO(file.read()), _encoding(file), errors="replace")
    lines = dropwhile(lambda line: line[0] <= _MOST_HEADER_LINES and not _STARTS_AS_NUMBER.match(line[1]), _lines(text))
    first = list(islice(lines, _TELLING_LINES))
    if not first:
        raise ValidationError(_("The file holds no numbers. It needs one sample on each line."))
    split = _splitter([line for _number, line in first])
    columns = _columns(chain(first, lines), split, len(split(first[0][1])))
    return columns[0] if len(columns) == 1 else _beside_time(*columns)


def _encoding(file: IO[bytes]) -> str:
    file.seek(0)
    start = file.read(4096)
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in start:
        raise _not_text()
    return "utf-8-sig"


def _lines(text: IO[str]) -> Iterator[Line]:
    """Those that are not blank, with their numbers. Spreadsheets pad rows with separators."""
    for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), 1):
        if len(line) == _LONGEST_LINE:
            raise ValidationError(_("Line %(line)s is too long. Put one sample on each line.") % {"line": number})
        if "\0" in line:
            raise _not_text()
        if number > 2 * MAX_SAMPLES + 2 * _MOST_HEADER_LINES:
            raise _too_many()
        if line := line.strip().rstrip(";,"):
            yield number, line


def _splitter(lines: list[str]) -> Splitter:
    for separator in (";", "\t"):
        if separator in lines[0]:
            return partial(str.split, sep=separator)
    if any('"' in line for line in lines):
        return lambda line: next(csv.reader([line], skipinitialspace=True))
    if re.search(r"[^\s,]\s+[^\s:]+$", lines[0]):
        return _split_at_spaces
    return (lambda line: line.split(",")) if _commas_separate(lines) else (lambda line: [line])


def _split_at_spaces(line: str) -> list[str]:
    return line.rsplit(maxsplit=1) if ":" in line else line.split()


def _commas_separate(lines: list[str]) -> bool:
    """`0,25` is one number, unless the file shows otherwise: by a decimal point, or by a count before the comma."""
    if not all("," in line for line in lines):
        return False
    if any(re.search(r"[.:]|,.*,|,[-\s]", line) for line in lines):
        return True
    counts = [line.partition(",")[0] for line in lines]
    if len(counts) < 3 or not all(map(str.isdecimal, counts)):
        return False
    steps = {int(later) - int(earlier) for earlier, later in pairwise(counts)}
    return min(steps) > 0 and max(steps) - min(steps) <= 1


def _columns(lines: Iterator[Line], split: Splitter, width: int) -> list[NDArray[np.float64]]:
    if width > 2:
        message = _("The file has %(count)s columns. Keep one of samples, with or without one of times.")
        raise ValidationError(message % {"count": width})
    values, most = array("d"), width * MAX_SAMPLES
    for number, line in lines:
        cells = split(line)
        if len(cells) != width:
            message = _("Line %(line)s, “%(text)s”, does not have the same columns as the lines before it.")
            raise ValidationError(message % {"line": number, "text": line[:40]})
        if width == 2 and ":" in cells[0]:
            cells[0] = str(number)  # A clock time: only its order matters.
        for cell in cells:
            values.append(_number(cell, number))
        if len(values) > most:
            raise _too_many()
    return list(np.frombuffer(values).reshape(-1, width).T)


def _number(cell: str, line: int) -> float:
    try:
        value = float(cell.strip("\"' ").replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or "_" in cell:
        raise ValidationError(_("Line %(line)s: “%(text)s” is not a number.") % {"line": line, "text": cell[:40]})
    return value


def _beside_time(first: NDArray[np.float64], second: NDArray[np.float64]) -> NDArray[np.float64]:
    for times, samples in ((first, second), (second, first)):
        if times[-1] > times[0] and (times[1:] >= times[:-1]).all():
            return samples
    raise ValidationError(_("The file has two columns, and neither rises as a time does. Keep only the samples."))


def _too_many() -> ValidationError:
    message = _("The file holds more than the limit of %(limit)s samples. Upload a shorter record.")
    return ValidationError(message % {"limit": f"{MAX_SAMPLES:,}"})


def _not_text() -> ValidationError:
    return ValidationError(_("This is not a text file. Save the samples as CSV, one on each line."))
