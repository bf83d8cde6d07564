"""Telling a text file's encoding: by its mark, as UTF-8, by the names that it holds, or by asking."""

import codecs
import re
from collections.abc import Callable
from itertools import islice

from django.utils.translation import gettext as _

from wearline.exchange.notes import Place, printable
from wearline.exchange.reports import Report, Unreadable

CODE_PAGES = ("cp1252", "cp1251", "cp1250", "cp850", "cp866", "koi8-r", "mac-roman", "gbk", "cp932", "cp949")

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CELL = re.compile(rb'[^,;\t\r\n"]+')
_WORD = re.compile(r"[^\W\d_]+")
_SIGNS = set("°µ±×€£§–—‘’“”„«»…№²\xa0")
_CHUNK = 1 << 20
_SAMPLE_CELLS = 2000


def encoding_of(data: bytes, place: Place, report: Report, known_names: Callable[[], set[str]]) -> str:
    """Blank if the person has to say. `known_names` gives the plant's tags and the like, case-folded."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return encoding
    if start.count(0) > len(start) / 20 or start.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")):
        raise Unreadable(_("This is not a spreadsheet. Use CSV, TSV, xlsx, xls or ods."))
    return "utf-8" if data.isascii() or _is_utf8(data) else _code_page(data, place, report, known_names())


def _is_utf8(data: bytes) -> bool:
    try:
        for _text in codecs.iterdecode((data[at : at + _CHUNK] for at in range(0, len(data), _CHUNK)), "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _code_page(data: bytes, place: Place, report: Report, known: set[str]) -> str:
    foreign = (cell[0].strip()[:400] for cell in _CELL.finditer(data) if not cell[0].isascii())
    cells = list(dict.fromkeys(islice(foreign, _SAMPLE_CELLS)))
    readings = {page: [cell.decode(page, "replace") for cell in cells] for page in CODE_PAGES}
    readings = {page: texts for page, texts in readings.items() if "\ufffd" not in "".join(texts)}
    examples = {page: printable(max(texts[:20], key=len)[:40]) for page, texts in readings.items()}
    guess = _by_names(readings, known) or _by_spelling(readings)
    text = _("The file is not in UTF-8 and does not name its code page. Which spelling is right?")
    answer = report.ask("encoding", place, text, examples, guess)
    if answer == guess != "":
        message = _("Read in the code page %(page)s, which gives “%(example)s”.")
        report.warnings.add(place, message % {"page": guess, "example": examples[guess]})
    return answer


def _by_names(readings: dict[str, list[str]], known: set[str]) -> str:
    """The code page that gives the most known names, unless another gives as many and other text."""
    hits = {page: sum(text.casefold() in known for text in texts) for page, texts in readings.items()}
    best = [page for page in hits if hits[page] == max(hits.values()) > 0]
    return best[0] if best and all(readings[page] == readings[best[0]] for page in best) else ""


def _by_spelling(readings: dict[str, list[str]]) -> str:
    """Western words are mostly ASCII and Cyrillic ones have none, so each is nonsense in the other's code page."""
    tests = {"cp1252": _is_western, "cp1251": _is_cyrillic}
    fitting = [page for page, fits in tests.items() if page in readings and fits(" ".join(readings[page]))]
    return fitting[0] if len(fitting) == 1 else ""


def _foreign_words(text: str) -> list[str] | None:
    """None if anything but letters in a usual case and everyday signs is beyond ASCII."""
    text = "".join(" " if character in _SIGNS else character for character in text)
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    is_spelt = all(
        word.isalpha() and (word.isupper() or word[1:] == word[1:].lower() or len(word) < 4) for word in words
    )
    return words if is_spelt and _WORD.sub("", text).isascii() else None


def _is_western(text: str) -> bool:
    words = _foreign_words(text)
    return words is not None and all(
        word in ("à", "À", "é", "Ø", "ø") or (re.search("[A-Za-z]", word) and not re.search("[^A-Za-z]{3}|ƒ", word))
        for word in words
    )


def _is_cyrillic(text: str) -> bool:
    words = _foreign_words(text) or []
    has_plain_word = any(len(word) > 3 and word[1:].islower() and re.search("[аеиоуыяі]", word) for word in words)
    return has_plain_word and all(re.fullmatch("[а-яёіїєґў]+", word.lower()) for word in words)
