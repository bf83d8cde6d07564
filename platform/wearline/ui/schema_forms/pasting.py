"""Numbers and rows as they arrive from a spreadsheet's clipboard, or from a keyboard."""

import csv
import io
import re

from django.forms import ValidationError
from django.utils.translation import gettext as _

from wearline.ui.forms import read_number

_GROUPED_BY_SPACES = re.compile(r"[-+]?\d{1,3}( \d{3})+([.,]\d+)?")
_GROUPED_BY_COMMAS = re.compile(r"[-+]?\d{1,3}((,\d{3})+(\.\d+)?|(\.\d{3})+,\d+)")


def read_numbers(text: str) -> list[float]:
    """Numbers on lines of their own, or apart by tabs, semicolons, spaces or commas. A heading above is left out."""
    lines = text.strip().splitlines()
    if len(lines) > 1 and not re.search(r"\d", lines[0]):
        lines = lines[1:]
    cells = [cell.strip() for line in lines for cell in re.split(r"[\t;]", line) if cell.strip()]
    if len(cells) > 1 and (unclear := next(filter(_GROUPED_BY_SPACES.fullmatch, cells), None)):
        message = _("“%(text)s” could be one number or several. Take out the spaces, or put each on its own line.")
        raise ValidationError(message % {"text": unclear[:40]})
    words = [word for cell in cells for word in re.split(r",? +|,$", cell) if word]
    return [read_number(number) for word in words for number in _split_at_commas(word)]


def _split_at_commas(word: str) -> list[str]:
    """A lone comma is a decimal sign; several, or one beside a point, part the numbers of a list."""
    is_list = word.count(",") > 1 or ("," in word and "." in word)
    return word.split(",") if is_list and not _GROUPED_BY_COMMAS.fullmatch(word) else [word]


def read_rows(text: str, columns: int, *, has_names: bool = True) -> list[list[str]]:
    """The cells of each line that is not blank. Spaces part them too, in a table with no names that could hold one."""
    if columns > 1 and not has_names and not re.search(r"[\t;]|,(?!\d)|(?<!\d),", text) and re.search(r"\S +\S", text):
        return [line.split() for line in text.splitlines() if line.strip()]
    delimiter = next((one for one in "\t;," if one in text and columns > 1), "\t")
    try:
        rows = [[cell.strip() for cell in row] for row in csv.reader(io.StringIO(text, None), delimiter=delimiter)]
    except csv.Error:
        raise ValidationError(_("The pasted text is not a table. Look for a stray quotation mark.")) from None
    return [row for row in rows if any(row)]


def write_rows(rows: list[list[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def fold(heading: str) -> str:
    """What stays of a heading or an option however it is capitalised and punctuated."""
    return re.sub(r"[\W_]+", "", heading.casefold())
