"""Writing a backup while Wearline is in use."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from wearline import __version__
from wearline.core import plant_time
from wearline.operations import archive
from wearline.plant.models import Change

NIGHTS_KEPT = 7


def write_backup(path: Path, advance: Callable[[int], object] = int) -> None:
    """The file appears whole or not at all, readable by its owner only."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".wearline-backup-")
    try:
        with os.fdopen(descriptor, "wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as zipped, _snapshot():
                _write(zipped, advance)
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def back_up_before_upgrade() -> None:
    if connection.vendor == "sqlite":
        write_backup(_folder() / f"before-upgrade-{timezone.now():%Y-%m-%d-%H%M%S}.zip")


def back_up_nightly() -> None:
    """Of an embedded database, once a day, from its second day on."""
    today = plant_time.today()
    if connection.vendor != "sqlite" or not Change.objects.filter(at__lt=plant_time.instant(today)).exists():
        return
    if not (path := _folder() / f"nightly-{today}.zip").exists():
        write_backup(path)
        for old in sorted(path.parent.glob("nightly-*.zip"))[:-NIGHTS_KEPT]:
            old.unlink()


def _folder() -> Path:
    folder = settings.HOME / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def _write(zipped: ZipFile, advance: Callable[[int], object]) -> None:
    loader = MigrationExecutor(connection).loader
    applied = sorted(node for node in loader.applied_migrations if node in loader.graph.nodes)
    tables = {}
    for name, model in archive.kept_models(loader.project_state(applied).apps).items():
        fields = model._meta.concrete_fields
        is_bulky = any(isinstance(field, models.BinaryField) for field in fields)
        rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
        columns = [str(field.column) for field in fields]
        tables[name] = archive.write_table(zipped, name, columns, rows.iterator(10 if is_bulky else 2000))
        advance(tables[name].rows)
    stamp = {"format": archive.FORMAT, "wearline": __version__, "made": timezone.now().isoformat()}
    manifest = archive.Manifest.model_validate(stamp | {"migrations": applied, "tables": tables})
    zipped.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every table as it stood at one moment, holding up no writer."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield
            return
        cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock.
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")
