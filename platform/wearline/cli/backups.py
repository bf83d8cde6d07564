"""`wearline backup` and `wearline restore`."""

from pathlib import Path

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput
from wearline.cli.progress import progress_bar


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@with_database
def backup(file: Path) -> None:
    """Write everything, attachments too, to FILE. Wearline may be in use meanwhile."""
    import zipfile

    from wearline.operations.backup import write_backup

    if file.exists() and (not file.is_file() or (file.stat().st_size and not zipfile.is_zipfile(file))):
        raise BadInput(f"{file} exists and is no backup, so it is left alone. Choose another name.")
    try:
        with progress_bar("Backing up", None, "rows") as advance:
            write_backup(file, advance)
    except OSError as error:
        raise BadInput(f"{file} cannot be written: {error.strerror}.") from None
    click.echo(f"Backed up to {file}.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--force", is_flag=True, help="Replace everything in an installation that is not empty.")
@with_database
def restore(file: Path, force: bool) -> None:
    """Load a backup, on SQLite or PostgreSQL. Stop Wearline's other processes first."""
    from wearline.operations.archive import Unusable
    from wearline.operations.restore import is_empty, restore_backup

    if not force and not is_empty():
        raise BadInput("This installation is not empty. Add --force to replace everything in it.")
    try:
        with progress_bar("Restoring", None, "rows") as advance:
            restore_backup(file, advance)
    except Unusable as reason:
        raise BadInput(f"{file} {reason}. Nothing was changed.") from None
    click.echo(f"Restored from {file}.")


COMMANDS: list[click.Command] = [backup, restore]
