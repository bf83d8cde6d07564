"""Reading xlsx, xls and ods through a child process, whose memory is capped and whose crash harms nothing."""

import pickle
import subprocess
import sys
import threading
import zipfile
from collections.abc import Callable, Generator
from contextlib import closing
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from wearline.exchange.files import size_limits
from wearline.exchange.files.sheets import Allowance, Sheet, TooLarge, check_width
from wearline.exchange.notes import Place, printable
from wearline.exchange.reports import Report, Unreadable

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_workbook(
    name: str, path: Path, allowance: Allowance, report: Report, advance: Callable[[float], None]
) -> list[Sheet]:
    _check_unpacked_size(path)
    sheets: list[Sheet] = []
    with closing(_messages(path)) as messages:
        for sent in messages:
            match sent:
                case ("sheet", title, height, width):
                    check_width(width)
                    allowance.check(height, height * width)
                    sheets.append(Sheet(name, title))
                case ("rows", rows, share):
                    sheets[-1].extend(rows, allowance)
                    advance(share)
                case ("hidden", title):
                    report.warnings.add(Place(name, printable(title)), _("This sheet is hidden, and was left out."))
                case ("locked",):
                    raise Unreadable(_("The workbook has a password. Save a copy without it."))
                case ("damaged",):
                    raise _damaged()
                case ("too large",):
                    break
                case ("done",):
                    return sheets
    message = _(
        "The workbook cannot be read in %s MB of memory. Clear any cells far from the table, or save it as CSV."
    )
    raise TooLarge(message % f"{size_limits.WORKBOOK_MEMORY // size_limits.MEGABYTE:,}")


def _damaged() -> Unreadable:
    return Unreadable(_("This is damaged, or is not an xlsx, xls or ods workbook."))


def _check_unpacked_size(path: Path) -> None:
    if not zipfile.is_zipfile(path):
        return
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise _damaged() from None
    if size > size_limits.MAX_UNPACKED_BYTES:
        message = _("A workbook may unpack to at most %s MB. Split it, or save it as CSV.")
        raise TooLarge(message % (size_limits.MAX_UNPACKED_BYTES // size_limits.MEGABYTE))


def _messages(path: Path) -> Generator[tuple[Any, ...], None, None]:
    command = [sys.executable, "-P", "-m", "wearline.exchange.files.workbook_reader", str(path)]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as child:
        deadline = threading.Timer(size_limits.WORKBOOK_SECONDS, child.kill)
        deadline.start()
        try:
            while child.stdout:
                yield pickle.load(child.stdout)
        except (EOFError, pickle.UnpicklingError):
            return
        finally:
            deadline.cancel()
            child.kill()
