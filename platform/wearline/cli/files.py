"""`wearline import` and `wearline export`."""

import codecs
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput
from wearline.cli.progress import progress_bar

if TYPE_CHECKING:
    from wearline.exchange.reports import Report

_MOST_WARNINGS = 100


def _encoding(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    try:
        if name:
            b"a".decode(name, "replace")
    except (LookupError, UnicodeError):
        raise click.BadParameter(f"{name!r} is not an encoding such as cp1252 or cp1251.") from None
    return name and codecs.lookup(name).name


def _headings(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    if any("=" not in pair for pair in pairs):
        raise click.BadParameter('Give a heading and a column, as in "Spot=point".')
    return {heading: column.strip().lower() for heading, _sign, column in (pair.rpartition("=") for pair in pairs)}


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--dry-run", is_flag=True, help="Check the files and store nothing.")
@click.option("--dates", type=click.Choice(["day-first", "month-first"]), help="How to read 03/04/2025.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, for numbers like 1,250.")
@click.option(
    "--limits", type=click.Choice(["sheet", "stored"]), help="Which holds, if readings bring an easier limit."
)
@click.option("--encoding", callback=_encoding, metavar="NAME", help="The code page of files that are not in UTF-8.")
@click.option(
    "--column",
    "headings",
    multiple=True,
    callback=_headings,
    metavar="HEADING=COLUMN",
    help="What a heading stands for, or HEADING=ignore. May be repeated.",
)
@with_database
def import_(files: tuple[Path, ...], dry_run: bool, headings: dict[str, str], **answers: str | None) -> None:
    """Load assets, points, meters, readings and repairs from CSV, TSV, xlsx, xls or ods files.

    Each sheet's kind is told from its columns. If any row is bad, nothing is stored. --dates, --decimal and
    --encoding count only where a file leaves the matter open.
    """
    from wearline.exchange.imports.importing import import_files
    from wearline.exchange.parsing.kinds import KINDS
    from wearline.exchange.reports import Choices, Refused

    allowed = sorted({"ignore", *(name for kind in KINDS.values() for name in kind.columns)})
    if unknown := set(headings.values()) - set(allowed):
        raise BadInput(f"--column: there is no column {min(unknown)!r}. Use one of: {', '.join(allowed)}.")
    choices = Choices({topic: answer for topic, answer in answers.items() if answer}, headings)
    with progress_bar("Importing", 100, "%") as advance, tempfile.TemporaryDirectory() as folder:
        shown = 0

        def progress(percent: int) -> None:
            nonlocal shown
            advance(percent - shown)
            shown = percent

        try:
            paths = [_rereadable(path, Path(folder) / str(number)) for number, path in enumerate(files)]
            report = import_files(paths, dry_run=dry_run, choices=choices, progress=progress)
        except Refused as refused:
            raise BadInput("\n".join(["Nothing was imported.", *_reasons(refused.report)])) from None
        except OSError as error:
            raise BadInput(f"A file cannot be read: {error}") from None
    _print_outcome(report, dry_run=dry_run)


def _rereadable(path: Path, folder: Path) -> Path:
    """A pipe can be read only once, and has no size."""
    from wearline.exchange.files import size_limits

    if path.is_file():
        return path
    folder.mkdir()
    with path.open("rb") as pipe:
        (folder / path.name).write_bytes(pipe.read(size_limits.MAX_BYTES + 1))
    return folder / path.name


def _reasons(report: "Report") -> list[str]:
    lines = []
    for question in report.open_questions:
        flags = " or ".join(f"--{question.topic} {answer} ({meaning})" for answer, meaning in question.choices.items())
        lines.append(f"{question.place}: {question.text} Answer with {flags or '--encoding NAME'}.")
    lines += report.problems.lines()
    if any(not sheet.is_understood for sheet in report.sheets):
        lines.append('Say what a heading stands for with --column, as in --column "Spot=point".')
    if report.missing:
        lines.append("Import sheets of assets and points as well, or let the page “Import and export” make them.")
    return lines


def _print_outcome(report: "Report", *, dry_run: bool) -> None:
    for line in report.warnings.lines()[:_MOST_WARNINGS]:
        click.echo(f"Warning: {line}", err=True)
    if len(report.warnings) > _MOST_WARNINGS:
        click.echo(f"… and {len(report.warnings) - _MOST_WARNINGS} more warnings.", err=True)
    for kind, count in report.counts.items():
        click.echo(f"{kind}: {count.added} added, {count.superseded} superseded, {count.unchanged} unchanged")
    if dry_run:
        click.echo("This was a dry run: nothing was stored.", err=True)


@click.command()
@click.argument("kind", type=click.Choice(["assets", "points", "meters", "readings", "repairs"]), metavar="KIND")
@with_database
def export(kind: str) -> None:
    """Write assets, points, meters, readings or repairs as CSV that `import` reads back."""
    from wearline.exchange.exports.exporting import EXPORTS, Scope
    from wearline.exchange.exports.spreadsheets import write_csv

    write_csv(sys.stdout.buffer, *EXPORTS[kind](Scope()), "utf-8")


COMMANDS: list[click.Command] = [import_, export]
