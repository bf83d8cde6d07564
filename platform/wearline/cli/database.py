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
        from django.db import OperationalError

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
        except OperationalError as error:
            raise click.ClickException(f"The database cannot be used: {error}") from None

    return run


def _back_up() -> None:
    from wearline.operations.backup import back_up_before_upgrade

    try:
        back_up_before_upgrade()
    except OSError as error:
        raise click.ClickException(f"The database was not upgraded, as it could not be backed up: {error}") from None
