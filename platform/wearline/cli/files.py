"""`wearline import` and `wearline export`."""

import codecs
import gc
import re
import shlex
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput
from wearline.cli.progress import progress_bar

if TYPE_CHECKING:
    from wearline.exchange.reports import Choices, Question, Report

_MOST_WARNINGS = 100
_EXPORTED = ("assets", "points", "meters", "readings", "repairs", "entries", "plans", "orders", "spares")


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


def _given(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    split = [pair.partition("=") for pair in pairs]
    if not all(column.strip() and value.strip() for column, _sign, value in split):
        raise click.BadParameter("Give a column and a value, as in kind=failure.")
    return {column.strip().lower(): value.strip() for column, _sign, value in split}


def _codes(_context: click.Context, _option: click.Parameter, entries: tuple[str, ...]) -> dict[str, dict[str, str]]:
    codes: dict[str, dict[str, str]] = {}
    for entry in entries:
        if not (parts := re.fullmatch(r"\s*([^:]+?)\s*:(.*)=\s*([^=]*[^=\s])\s*", entry)):
            raise click.BadParameter("Give a column, a code and what it stands for, as in kind:PM01=failure.")
        codes.setdefault(parts[1].lower(), {})[parts[2].strip()] = "skip" if parts[3].lower() == "skip" else parts[3]
    return codes


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--dry-run", is_flag=True, help="Check the files and store nothing.")
@click.option("--as", "kind", metavar="KIND", help="What the sheets are, such as repairs.")
@click.option(
    "--set",
    "given",
    multiple=True,
    callback=_given,
    metavar="COLUMN=VALUE",
    help="Give a column that the sheet lacks, as in kind=failure. May be repeated.",
)
@click.option(
    "--map",
    "codes",
    multiple=True,
    callback=_codes,
    metavar="COLUMN:FROM=TO",
    help="Translate a code, as in kind:PM01=failure. TO may be skip; FROM may be *, for all others. May be repeated.",
)
@click.option("--skip-bad-rows", is_flag=True, help="Store the good rows, and list the rest.")
@click.option(
    "--same-start",
    type=click.Choice(["another", "correction"]),
    help="What a repair is that starts when a stored one does, but reads otherwise.",
)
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
def import_(files: tuple[Path, ...], dry_run: bool, **options: Any) -> None:
    """Load assets, readings, repairs, work and the other kinds from CSV, TSV, xlsx, xls or ods files.

    Each sheet's kind is told from its headings and values. If any row is bad, nothing is stored. --dates, --decimal,
    --encoding, --limits and --same-start count only where a file leaves the matter open.
    """
    from wearline.exchange.imports.importing import import_files
    from wearline.exchange.reports import Refused

    choices = _choices(**options)
    with progress_bar("Importing", 100, "%") as advance, tempfile.TemporaryDirectory() as folder:
        shown = 0

        def progress(percent: int) -> None:
            nonlocal shown
            advance(percent - shown)
            shown = percent

        gc.set_threshold(50_000)  # Or the collector would walk a million rows again and again.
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


def _choices(
    kind: str | None,
    headings: dict[str, str],
    given: dict[str, str],
    codes: dict[str, dict[str, str]],
    *,
    skip_bad_rows: bool,
    **answers: str | None,
) -> "Choices":
    from wearline.exchange.parsing.kinds import KINDS
    from wearline.exchange.reports import Choices

    if (kind := (kind or "").lower()) and kind not in KINDS:
        raise BadInput(f"--as: there is no kind {kind!r}. Use one of: {', '.join(KINDS)}.")
    columns = {name for one in KINDS.values() if kind in ("", one.name) for name in one.columns} | {"asset", "parent"}
    for flag, named, allowed in (("--column", headings.values(), columns | {"ignore"}), ("--set", given, columns)):
        if unknown := set(named) - allowed:
            raise BadInput(f"{flag}: there is no column {min(unknown)!r}. Use one of: {', '.join(sorted(allowed))}.")
    answered = {topic.replace("_", "-"): answer for topic, answer in answers.items() if answer}
    return Choices(answered, headings, kind=kind, given=given, codes=codes, skip_bad_rows=skip_bad_rows)


def _reasons(report: "Report") -> list[str]:
    lines = [*map(_with_flags, report.open_questions), *report.problems.lines()]
    if unclear := [sheet for sheet in report.sheets if not sheet.is_understood]:
        lines.append('Say what a heading stands for with --column, as in --column "Spot=point", or the kind with --as.')
        lines += [
            f"If it is the same in every row, use --set {name}=VALUE." for name in unclear[0].lacking if name != "value"
        ]
    for listed in (one for sheet in report.sheets for one in sheet.found_codes if one["is_open"] and one["words"]):
        if code := next((one["code"] for one in listed["found"] if not (one["meaning"] or one["to"])), None):
            example = shlex.quote(f"{listed['column']}:{code}={listed['words'][0]}")
            lines.append(f"Translate your own codes with --map, as in --map {example}. A code may also be skipped.")
    if report.missing:
        lines.append("Import sheets of assets and points as well, or let the page “Import and export” make them.")
    elif report.missing_assets:
        lines.append("Import a sheet of assets as well, or have the unknown ones made with --set parent=TAG.")
    if any(sheet.bad_rows for sheet in report.sheets) and not report.choices.skip_bad_rows:
        lines.append("To store the good rows alone, add --skip-bad-rows.")
    return lines


def _with_flags(question: "Question") -> str:
    flags = (f"{question.flag.replace('{}', answer)} ({meaning})" for answer, meaning in question.choices.items())
    return f"{question.place}: {question.text} Answer with {' or '.join(flags) or '--encoding NAME'}."


def _print_outcome(report: "Report", *, dry_run: bool) -> None:
    from wearline.exchange.notes import MOST_NOTES

    warnings = report.warnings.lines()
    lines = [f"Warning: {line}" for line in warnings[:_MOST_WARNINGS]]
    if len(warnings) > _MOST_WARNINGS:
        lines.append(f"… and {len(warnings) - _MOST_WARNINGS} more lines of warnings.")
    lines += [f"Replaced: {line}" for line in report.overwrites.lines(MOST_NOTES)]
    lines += [f"Skipped: {line}" for line in report.skipped.lines()]
    for line in lines:
        click.echo(line, err=True)
    for kind, count in report.counts.items():
        click.echo(f"{kind}: {count.added} added, {count.superseded} superseded, {count.unchanged} unchanged")
    if dry_run:
        click.echo("This was a dry run: nothing was stored.", err=True)


@click.command()
@click.argument("kind", type=click.Choice(_EXPORTED), metavar="KIND")
@with_database
def export(kind: str) -> None:
    """Write one kind of record as CSV that `import` reads back.

    KIND is assets, points, meters, readings, repairs, entries, plans, orders or spares.
    """
    from wearline.exchange.exports.exporting import EXPORTS, Scope
    from wearline.exchange.exports.spreadsheets import write_csv

    write_csv(sys.stdout.buffer, *EXPORTS[kind](Scope()), "utf-8")


COMMANDS: list[click.Command] = [import_, export]
