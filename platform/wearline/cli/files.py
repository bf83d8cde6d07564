"""`wearline import`."""

from pathlib import Path

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--dry-run", is_flag=True, help="Check the files and store nothing.")
@with_database
def import_(files: tuple[Path, ...], dry_run: bool) -> None:
    """Load spreadsheets, in any order."""
    from wearline.exchange.importing import import_files
    from wearline.plant.writing import Rejected

    try:
        outcomes = import_files(files, dry_run=dry_run)
    except Rejected as error:
        raise BadInput(str(error)) from None
    for kind, outcome in outcomes.items():
        click.echo(f"{kind}: {outcome.added} added, {outcome.superseded} superseded, {outcome.unchanged} unchanged")


COMMANDS: list[click.Command] = [import_]
