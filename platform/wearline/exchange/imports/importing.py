"""Loading files: all of them, or nothing."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from django.db import connection, transaction
from django.utils import timezone

from wearline.accounts.models import User
from wearline.exchange.files.sheets import Progress
from wearline.exchange.imports.storing import Storing
from wearline.exchange.models import Import, RememberedMapping
from wearline.exchange.parsing.sources import Source, read_tables
from wearline.exchange.reports import Choices, Refused, Report, printable
from wearline.plant.models import Change
from wearline.plant.writing import changing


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
    with suppress(_OnlyTrying), transaction.atomic():
        with changing(batch.by, Change.Source.IMPORT, ", ".join(batch.names)) as change:
            Storing(change, tables, report, progress).run()
            if not report.is_sound:
                raise Refused(report)
            if dry_run:
                raise _OnlyTrying
            if connection.vendor == "postgresql":
                # Left to the commit, this slow step would hold the stale marks that every new reading needs.
                connection.check_constraints()
        _finish(batch, change, report)
    return report


def _finish(batch: Import, change: Change, report: Report) -> None:
    if batch.pk is None:
        batch.save()
    done = {"state": Import.State.DONE, "change": change, "report": report.as_json(), "changed_at": timezone.now()}
    if not batch.unless_overtaken().update(**done):
        raise Overtaken
    batch.files.all().delete()
    for signature, mapping in report.choices.mappings.items():
        RememberedMapping.objects.filter(by=batch.by, signature=signature).delete()
        RememberedMapping.objects.create(by=batch.by, signature=signature, kind=mapping.kind, roles=mapping.roles)
