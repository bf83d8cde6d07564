"""Loading files: all of them, or nothing."""

from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from pathlib import Path

from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.exchange.files.sheets import Progress
from wearline.exchange.imports import previews
from wearline.exchange.imports.bad_rows import set_aside
from wearline.exchange.imports.storing import Storing
from wearline.exchange.models import Import
from wearline.exchange.notes import Notes, Place, printable
from wearline.exchange.parsing.remembering import remember
from wearline.exchange.parsing.sources import Source, read_tables
from wearline.exchange.parsing.tables import Table
from wearline.exchange.reports import Choices, NewParts, Refused, Report
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change


class Overtaken(Exception):
    """Another worker has taken this upload over, or its owner has withdrawn it."""


class _OnlyTrying(Exception):
    """Rolls a dry run back."""


def no_progress(_percent: int) -> None:
    pass


def import_files(
    paths: Sequence[Path],
    by: User | None = None,
    *,
    dry_run: bool = False,
    choices: Choices | None = None,
    progress: Progress = no_progress,
) -> Report:
    """Raises `Refused` if any row is bad or a question is open."""
    sources = [Source(printable(str(path)), Path(path)) for path in paths]
    batch = Import(by=by, names=[printable(source.path.name) for source in sources])
    return run_import(batch, sources, choices or Choices(), progress, dry_run=dry_run)


def run_import(
    batch: Import, sources: Sequence[Source], choices: Choices, progress: Progress, *, dry_run: bool
) -> Report:
    """A dry run takes every step and rolls back, so that it finds exactly what the real one would."""
    report = Report(choices)
    tables = read_tables(sources, batch.by, report, progress)
    if tables is None:
        raise Refused(report)
    _check_flags(report)
    if choices.skip_bad_rows and report.problems:
        set_aside(tables, report)
    before = deepcopy(report.warnings)
    while True:
        try:
            _store(batch, tables, report, progress, dry_run=dry_run)
            return report
        except Refused:
            # Rows that depend on a bad one show their own faults only once it is gone.
            if not (choices.skip_bad_rows and set_aside(tables, report)):
                report.problems.absorb(report.skipped)
                report.skipped = Notes()
                raise
            report.counts, report.warnings, report.overwrites = {}, deepcopy(before), Notes()


def _store(batch: Import, tables: list[Table], report: Report, progress: Progress, *, dry_run: bool) -> None:
    with suppress(_OnlyTrying), transaction.atomic():
        with changing(batch.by, Change.Source.IMPORT, ", ".join(batch.names)) as change:
            Storing(change, tables, report, progress).run()
            previews.note_overwrites(change, report)
            previews.describe(tables, batch.by, report)
            if not report.is_sound:
                raise Refused(report)
            if dry_run:
                raise _OnlyTrying
            if connection.vendor == "postgresql":
                # Left to the commit, this slow step would hold the stale marks that every new reading needs.
                connection.check_constraints()
        _finish(batch, change, report)


def _check_flags(report: Report) -> None:
    """A flag that changes nothing is a misunderstanding. A `parent` that no sheet takes is where new assets go."""
    choices = report.choices
    unused = {*(f"--set {name}" for name in choices.given), *(f"--map {name}" for name in choices.codes)} - report.used
    if "--set parent" in unused:
        choices.new_parts = NewParts(choices.given["parent"])
    kinds = ", ".join(dict.fromkeys(sheet.kind for sheet in report.sheets if sheet.kind))
    for flag in sorted(unused - {"--set parent"}):
        if flag.startswith("--set"):
            message = _("%(flag)s: no sheet here lacks that column. They were read as %(kinds)s.")
        else:
            message = _("%(flag)s: no sheet here has that column. They were read as %(kinds)s.")
        report.problems.add(Place(), message % {"flag": flag, "kinds": kinds})


def _finish(batch: Import, change: Change, report: Report) -> None:
    if batch.pk is None:
        batch.save()
    done = {"state": Import.State.DONE, "change": change, "report": report.as_json(), "changed_at": timezone.now()}
    if not batch.unless_overtaken().update(**done):
        raise Overtaken
    batch.files.all().delete()
    remember(batch.by, report)
