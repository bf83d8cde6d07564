"""Telling the page how far an import has come, from inside the one transaction that stores it."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.utils import timezone

from wearline.exchange.files.sheets import Progress
from wearline.exchange.models import Import

LEASE = timedelta(minutes=5)
"""A claim that has not been renewed for so long is taken over."""


@contextmanager
def reporting(batch: Import) -> Iterator[Progress]:
    with _by_file(batch) if connection.vendor == "sqlite" else _by_second_connection(batch) as tell:
        told = 0

        def progress(percent: int) -> None:
            nonlocal told
            if percent > told:
                tell(told := percent)

        yield progress


def percent_done(batch: Import) -> int:
    with suppress(OSError, ValueError):
        return int(_file(batch).read_text())
    return batch.percent


@contextmanager
def _by_file(batch: Import) -> Iterator[Progress]:
    """SQLite has one writer at a time, but all of its processes share the data folder."""

    def tell(percent: int) -> None:
        _file(batch).with_suffix(".new").write_text(str(percent))
        with suppress(PermissionError):  # Windows, while a page reads it.
            _file(batch).with_suffix(".new").replace(_file(batch))

    try:
        yield tell
    finally:
        with suppress(OSError):
            _file(batch).unlink()


@contextmanager
def _by_second_connection(batch: Import) -> Iterator[Progress]:
    statement = f"UPDATE {Import._meta.db_table} SET percent = %s, claimed_until = %s WHERE id = %s AND claim = %s"
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as second:

        def tell(percent: int) -> None:
            with second.cursor() as cursor:
                cursor.execute(statement, [percent, timezone.now() + LEASE, batch.pk, batch.claim])

        yield tell


def _file(batch: Import) -> Path:
    return Path(settings.HOME) / f"import-{batch.claim}.progress"
