"""An upload's way from the page to the plant. Small ones run in the request, large ones as a periodic task."""

import logging
import tempfile
import uuid
import zipfile
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import IntegrityError, transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.config import disk
from wearline.core.periodic import enqueue
from wearline.exchange.imports.importing import Overtaken, run_import
from wearline.exchange.imports.progress import LEASE, reporting
from wearline.exchange.models import FilePiece, Import
from wearline.exchange.notes import Place, printable
from wearline.exchange.parsing.sources import Source
from wearline.exchange.reports import Choices, Refused, Report

logger = logging.getLogger(__name__)

RUN_IMPORTS = "wearline.run-imports"
LARGEST_IN_REQUEST = 500_000
KEPT_FOR = timedelta(days=7)
_PIECE_BYTES = 4 << 20
_MOST_ATTEMPTS = 3


def receive(by: User, token: uuid.UUID, files: Sequence["UploadedFile[bytes]"]) -> Import:
    """Store the files and have them checked. The same `token` again gives the same import."""
    token = uuid.uuid5(token, repr([by.pk, *((file.name, file.size, _checksum(file)) for file in files)]))
    names = [printable(str(file.name)) for file in files]
    try:
        with transaction.atomic():
            batch = Import.objects.create(token=token, by=by, names=names, size=sum(map(_unpacked_size, files)))
            for number, file in enumerate(files):
                for piece in file.chunks(_PIECE_BYTES):
                    FilePiece.objects.create(batch=batch, file=number, packed=zlib.compress(piece, 1))
    except IntegrityError:
        return Import.objects.get(token=token)
    _start(batch)
    return batch


def submit(batch: Import, choices: Choices, *, store: bool) -> None:
    """Check a previewed import again with these choices or, with `store`, import it."""
    state = Import.State.STORING if store else Import.State.CHECKING
    owed = {"state": state, "choices": asdict(choices), "changed_at": timezone.now(), "attempts": 0, "percent": 0}
    if Import.objects.filter(pk=batch.pk, state=Import.State.CHECKED).update(claim=None, claimed_until=None, **owed):
        _start(batch)


def discard(batch: Import) -> None:
    Import.objects.filter(pk=batch.pk, state=Import.State.CHECKED).delete()


def run_owed() -> None:
    """Also takes over from a worker that died, and clears away uploads that nobody went on with."""
    for pk in Import.objects.filter(state__in=Import.OWED).order_by("pk").values_list("pk", flat=True):
        _run(pk)
    forgotten = Import.objects.filter(state=Import.State.CHECKED, changed_at__lt=timezone.now() - KEPT_FOR)
    if forgotten.exists():
        forgotten.delete()


def _start(batch: Import) -> None:
    if batch.size <= LARGEST_IN_REQUEST:
        _run(batch.pk)
    else:
        enqueue(RUN_IMPORTS)


def _run(pk: int) -> None:
    now, claim = timezone.now(), uuid.uuid4()
    free = Import.objects.filter(Q(claimed_until=None) | Q(claimed_until__lt=now), pk=pk, state__in=Import.OWED)
    if not free.exists() or not free.update(claim=claim, claimed_until=now + LEASE, attempts=F("attempts") + 1):
        return
    batch = Import.objects.get(pk=pk)
    try:
        report = _attempt(batch) if batch.attempts <= _MOST_ATTEMPTS else _failure()
    except Overtaken:
        return
    except Refused as refused:
        report = refused.report
    except Exception as error:
        logger.exception("Import %s failed", pk)
        report = _failure(error)
    # A stored import is no longer in its owed state, so this leaves it alone.
    batch.unless_overtaken().update(state=Import.State.CHECKED, report=report.as_json(), changed_at=timezone.now())


def _attempt(batch: Import) -> Report:
    with tempfile.TemporaryDirectory() as folder, reporting(batch) as progress:
        sources = [Source(name, Path(folder) / str(number)) for number, name in enumerate(batch.names)]
        for number, source in enumerate(sources):
            with source.path.open("wb") as file:
                for pk in batch.files.filter(file=number).order_by("pk").values_list("pk", flat=True):
                    file.write(zlib.decompress(FilePiece.objects.get(pk=pk).packed))
        dry_run = batch.state == Import.State.CHECKING
        return run_import(batch, sources, Choices.from_json(batch.choices), progress, dry_run=dry_run)


def _failure(error: Exception | None = None) -> Report:
    report = Report()
    if disk.is_full(error):
        report.problems.add(Place(), _("The server's disk is full. Tell your admin, then check again."))
    else:
        report.problems.add(Place(), _("The import stopped unexpectedly. Check again; if it recurs, tell your admin."))
    return report


def _checksum(file: "UploadedFile[bytes]") -> int:
    """A form brought back with the browser's Back button has its old token, but may be given other files."""
    total = 0
    for piece in file.chunks():
        total = zlib.crc32(piece, total)
    return total


def _unpacked_size(file: Any) -> int:
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError), zipfile.ZipFile(file) as archive:
        return min(sum(member.file_size for member in archive.infolist()), 2**62)
    return int(file.size)
