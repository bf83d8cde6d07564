"""What calamine does not tell of an xlsx sheet: errors, formulas that were never worked out, and per cents."""

import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

Patches = dict[int, dict[int, str]]
"""Text that takes the place of calamine's value, by row and column."""

_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?row\b([^>]*)>|<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_ROW = re.compile(rb"<(?:\w+:)?row\b")
_ATTRIBUTE = re.compile(rb"""\b([rst])=["']([^"']*)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]*)<")
_BUILT_IN_PERCENTS = {"9", "10"}


def patches_of(path: Path, title: str) -> Patches:
    """None for another kind of workbook."""
    patches: Patches = defaultdict(dict)
    with suppress(zipfile.BadZipFile, KeyError, StopIteration), zipfile.ZipFile(path) as archive:
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        # A program that cannot calculate saves 0 for each formula, and asks for a calculation on opening.
        is_uncalculated = any(one.get("fullCalcOnLoad") in ("1", "true") for one in book.iterfind("{*}calcPr"))
        percents, row = _percent_styles(archive), -1
        marks = re.compile(b"|".join([rb"""t=["']e["']""", _FORMULA.pattern, *(b"s=.%s\\b" % one for one in percents)]))
        for xml in _pieces(archive, _sheet_path(archive, book, title)):
            if not marks.search(xml):
                row += len(_ROW.findall(xml))
                continue
            for row, column, attributes, content in _cells(xml, row):  # noqa: B020
                if text := _patch(attributes, content, percents, is_uncalculated=is_uncalculated):
                    patches[row][column] = text
    return patches


def _patch(attributes: dict[bytes, bytes], content: bytes, percents: set[bytes], *, is_uncalculated: bool) -> str:
    kind, value = attributes.get(b"t", b"n"), found[1].decode() if (found := _VALUE.search(content)) else ""
    if kind == b"e":
        return value or "#UNCALCULATED!"
    if _FORMULA.search(content) and ((not value and kind != b"str") or (is_uncalculated and value == "0")):
        return "#UNCALCULATED!"
    if value and kind == b"n" and attributes.get(b"s") in percents:
        shown = f"{float(value) * 100:.12g}"
        return f"{shown}{'0' * bool(re.search(r'[.][0-9]{3}$', shown))}%"  # 1.125 could be taken for a thousand.
    return ""


def _cells(xml: bytes, row: int) -> Iterator[tuple[int, int, dict[bytes, bytes], bytes]]:
    """A row or cell that does not say where it is follows the one before."""
    column = -1
    for found in _ROW_OR_CELL.finditer(xml):
        attributes = dict(_ATTRIBUTE.findall(found[1] or found[2] or b""))
        letters = attributes.get(b"r", b"").rstrip(b"0123456789")
        number = attributes.get(b"r", b"")[len(letters) :]
        if found[1] is not None:
            row, column = int(number) - 1 if number else row + 1, -1
            continue
        named = sum(26**power * (letter - 64) for power, letter in enumerate(reversed(letters)))
        row, column = int(number) - 1 if number else row, named - 1 if letters else column + 1
        yield row, column, attributes, found[3] or b""


def _percent_styles(archive: zipfile.ZipFile) -> set[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/{*}numFmt")}
    # A sign in quotes or after a backslash is only shown, and scales nothing.
    scaling = {number for number, code in codes.items() if "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*\]', "", code)}
    formats = enumerate(one.get("numFmtId") for one in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % style for style, number in formats if number in scaling or number in _BUILT_IN_PERCENTS}


def _sheet_path(archive: zipfile.ZipFile, book: ElementTree.Element, title: str) -> str:
    attributes = next(sheet.attrib for sheet in book.iterfind(".//{*}sheet") if sheet.get("name") == title)
    link = next(value for name, value in attributes.items() if name.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(one.attrib["Target"] for one in links if one.get("Id") == link)
    return posixpath.join("xl", target).lstrip("/")


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Each ends with a row."""
    with archive.open(name) as xml:
        rest = b""
        while piece := xml.read(1 << 22):
            whole, end, rest = (rest + piece).rpartition(b"row>")
            yield whole + end
