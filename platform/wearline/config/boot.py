"""What every process does before it touches the database."""

import atexit
import gc
import os
import secrets
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import django
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured

from wearline.config import environment

_MIGRATION_LOCK = 0x7765_6172


def start_django() -> None:
    if apps.ready:
        return
    home = environment.home()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not environment.setting("SECRET_KEY"):
        os.environ["WEARLINE_SECRET_KEY"] = _kept_secret(home / "secret-key")
    os.environ["DJANGO_SETTINGS_MODULE"] = "wearline.config.settings"
    django.setup()
    atexit.register(fold_journal)
    # Batches make millions of short-lived objects and few cycles, so look for cycles less often.
    gc.freeze()
    gc.set_threshold(50_000)


def fold_journal() -> None:
    """Leave the embedded database whole in its one file, which is all that people think to copy."""
    from django.db import DatabaseError, connection

    if connection.vendor == "sqlite" and connection.connection:
        with suppress(DatabaseError), connection.cursor() as cursor:
            cursor.execute("PRAGMA busy_timeout = 2000")  # Long work elsewhere is not waited for.
            cursor.execute("PRAGMA wal_checkpoint(FULL)")
        connection.close()


def migrate(before_upgrade: Callable[[], None] = lambda: None) -> None:
    """Bring the database up to date. Processes that start together take turns."""
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    with _one_at_a_time():
        executor = MigrationExecutor(connection)
        applied, graph = set(executor.loader.applied_migrations), executor.loader.graph
        if applied - set(graph.nodes):
            raise ImproperlyConfigured("This database is from a newer Wearline. Upgrade, or restore an earlier backup.")
        if executor.migration_plan(graph.leaf_nodes()):
            if applied:
                before_upgrade()
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def _kept_secret(path: Path) -> str:
    if not path.exists():
        # Renaming a finished file means that no other process ever reads half a key.
        with _file_lock():
            if not path.exists():
                descriptor, draft = tempfile.mkstemp(dir=path.parent)
                with os.fdopen(descriptor, "w") as file:
                    file.write(secrets.token_urlsafe(48))
                Path(draft).replace(path)
    return path.read_text().strip()


@contextmanager
def _file_lock() -> Iterator[None]:
    """SQLite's own locking works on every system, and ends with the process."""
    with closing(sqlite3.connect(environment.home() / "start.lock", timeout=3600, isolation_level=None)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    from django.db import connection

    if connection.vendor == "sqlite":
        with _file_lock():
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])
