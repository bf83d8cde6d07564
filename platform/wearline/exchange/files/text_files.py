"""Reading CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from django.utils.translation import gettext as _

from wearline.core.batches import batches
from wearline.exchange.files import size_limits
from wearline.exchange.files.sheets import Allowance, Sheet, TooLarge, check_width
from wearline.exchange.parsing.kinds import is_known_heading
from wearline.exchange.reports import Unreadable

_SEPARATORS = ",;\t|"
_SAMPLE_LINES = 40
_FENCE = re.compile(r"```\w*\s*")  # Left by copying from a chat or a wiki.


def read_text(name: str, data: bytes, encoding: str, allowance: Allowance, advance: Callable[[float], None]) -> Sheet:
    allowance.check(data.count(b"\n") if encoding == "utf-8" else 0)
    raw = io.BytesIO(data)
    try:
        text = io.TextIOWrapper(raw, encoding, newline="")
        separator = _separator(list(islice(_lines(text), _SAMPLE_LINES)))
        text.seek(0)
        sheet = Sheet(name, separator=separator)
        for rows in batches(_rows(text, separator), 2000):
            sheet.extend(rows, allowance)
            advance(raw.tell() / len(data))
    except UnicodeError:
        message = _("The file is not all in the encoding %s. Save it again as CSV UTF-8.")
        raise Unreadable(message % encoding.removesuffix("-sig")) from None
    return sheet


def _lines(text: io.TextIOWrapper) -> Iterator[str]:
    while line := text.readline(size_limits.MAX_LINE + 1):
        if len(line) > size_limits.MAX_LINE:
            raise TooLarge(_("A line may be at most %s characters long.") % f"{size_limits.MAX_LINE:,}")
        yield "\n" if line[0] == "`" and _FENCE.fullmatch(line) else line


def _rows(text: io.TextIOWrapper, separator: str) -> Iterator[list[str]]:
    done = 0
    try:
        for row in csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=True):
            if len(row) > size_limits.MAX_COLUMNS:
                check_width(len(row))
            done += 1
            yield row
    except csv.Error:
        message = _("Row %s has a quotation mark that is not closed where its cell ends, or a cell that is too long.")
        raise Unreadable(message % (done + 1)) from None


def _separator(lines: list[str]) -> str:
    """The one that Excel's first line names, else the one that uncovers most headings, else the most regular."""
    if lines and (named := re.match(r'"?sep=([,;\t|])', lines[0], re.IGNORECASE)):
        return named[1]
    if lines and lines[0].lstrip().lower().startswith(("<html", "<!doctype", "<?xml", "<table")):
        raise Unreadable(_("This is a web page or XML. Open it in a spreadsheet and save it as xlsx or CSV."))

    def merit(separator: str) -> tuple[int, int]:
        rows = [row for line in lines if len(row := line[:20_000].split(separator)) > 1]
        headings = max((sum(is_known_heading(cell.strip('" \r\n')) for cell in row[:50]) for row in rows), default=0)
        return headings, max(Counter(map(len, rows)).values(), default=0)

    return max(_SEPARATORS, key=merit)
