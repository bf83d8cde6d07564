"""Starting Django for the commands that need the database."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

import click

from wearline.cli.errors import BadInput

P = ParamSpec("P")


def with_database(command: Callable[P, None]) -> Callable[P, None]:
    """Create or migrate the database first, and report its failures in plain words."""

    @wraps(command)
    def run(*arguments: P.args, **options: P.kwargs) -> None:
        from django.core.exceptions import ImproperlyConfigured
        from django.db import DatabaseError

        from wearline.config import boot

        try:
            try:
                boot.start_django()
            except OSError as error:
                raise BadInput(f"The data folder cannot be used (set WEARLINE_HOME to another): {error}") from None
            boot.migrate(_back_up)
            command(*arguments, **options)
        except ImproperlyConfigured as error:
            raise BadInput(str(error)) from None
        except DatabaseError as error:
            if words := _in_plain_words(error):
                raise click.ClickException(words) from None
            raise

    return run


def _in_plain_words(error: Exception) -> str:
    from django.db import OperationalError

    from wearline.config import disk, environment

    if disk.is_full(error):
        return "The database's disk is full. Nothing was half saved: make room, then try again."
    if getattr(error.__cause__, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        path = environment.home() / environment.SQLITE_FILE
        return f"The database is damaged ({error}). Move {path}* elsewhere, then run `wearline restore` on a backup."
    return f"The database cannot be used: {error}" if isinstance(error, OperationalError) else ""


def _back_up() -> None:
    from wearline.operations.backup import back_up_before_upgrade

    try:
        back_up_before_upgrade()
    except OSError as error:
        raise click.ClickException(f"The database was not upgraded, as it could not be backed up: {error}") from None
