"""Input past a limit is refused by name, and never fills the memory."""

import io
import zipfile

import pytest

from tests.exchange.files import as_xlsx
from wearline.exchange.files import size_limits
from wearline.exchange.imports.importing import import_files
from wearline.exchange.reports import Refused

HEAD = b"asset,point,date,value\n"


def test_too_many_bytes(db, tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(size_limits.MAX_BYTES + 1)
    with pytest.raises(Refused, match="at most 150 MB"):
        import_files([tmp_path / "big.csv"])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: HEAD + b"a,b,c,1\n" * size_limits.MAX_ROWS, "2,000,000 rows"),
        (lambda: HEAD + b"," * size_limits.MAX_COLUMNS, "2,000 columns"),
        (lambda: HEAD + b"," * (size_limits.MAX_LINE + 1), "1,000,000 characters"),
        (lambda: HEAD + b"1\n" * 9000 + b"," * 1900, "16,000,000 cells"),
    ],
)
def test_text_files(load, make, words):
    assert words in load.problems(make())[0][3]


def test_a_wide_sheet_counts_its_readings(load, monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_ROWS", 5)
    assert "at most 5 rows" in load.problems("asset,date,a,b,c\nP,2025-01-01,1,2,3\nP,2025-01-02,1,2,3\n")[0][3]


def test_a_workbook_that_unpacks_too_far(load, monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_UNPACKED_BYTES", 2 * size_limits.MEGABYTE)
    book = io.BytesIO(as_xlsx({"a": [["asset"]]}))
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 3 * size_limits.MEGABYTE)
    assert "unpack to at most 2 MB" in load.problems(book.getvalue())[0][3]


def test_a_stray_cell_in_the_far_corner_does_not_take_the_process_down(load):
    book = as_xlsx({"a": [["asset"]]}, lambda book: book["a"].cell(1_048_576, 16_384, "x"))
    assert "far from the table" in load.problems(book)[0][3]
