"""`wearline assess`."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput
from wearline.cli.progress import progress_bar
from wearline.cli.tables import print_table


@click.command()
@click.option("--as-of", type=click.DateTime(["%Y-%m-%d"]), metavar="DATE", help="Use only records up to that day.")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
@with_database
def assess(as_of: datetime | None, as_json: bool) -> None:
    """Reassess every part and print them, most urgent first.

    With --as-of nothing is stored.
    """
    from wearline.assessments.engine import whole_plant, worker
    from wearline.assessments.history.part_records import AsOf
    from wearline.assessments.status import Status
    from wearline.core import plant_time
    from wearline.plant.models import Asset

    if as_of and not plant_time.EARLIEST.year <= as_of.year <= 2900:
        raise BadInput(f"--as-of: the year must be between {plant_time.EARLIEST.year} and 2900.")
    with progress_bar("Assessing", Asset.objects.count(), "assets") as advance:
        results = whole_plant.look_back(AsOf.day(as_of.date()), advance) if as_of else whole_plant.reassess_now(advance)
        rows = [result.as_json(result.checked_at) for result in results]
    order = Status.values
    rows.sort(key=lambda row: (order.index(row["status"]), row["no_trend"], row["due_date"] or "~", row["asset"]))
    for failure in worker.worker_host().catalogue.failures:
        click.echo(f"Warning: {failure}", err=True)
    if as_json:
        click.echo("[" + ",\n".join(json.dumps(row, allow_nan=False) for row in rows) + "]")
    elif rows:
        print_table(
            ["Part", "Status", "Age", "Planning life", "Median left", "Due", "Inspect by", "Note"], _cells(rows)
        )
    else:
        click.echo("There are no parts in service. Add some with `wearline import`.", err=True)


def _cells(rows: Sequence[dict[str, Any]]) -> Iterator[list[str]]:
    from wearline.sdk import figure

    for row in rows:
        ages = (row[key] for key in ("age", "planning_life", "residual_life_p50"))
        note = "no trend yet" if row["no_trend"] else row["governing"] or next(iter(row["warnings"]), "")
        due = None if row["no_trend"] else row["due_date"]
        lives = ["-" if age is None else figure(age, row["age_unit"]) for age in ages]
        yield [row["asset"], row["status"], *lives, due or "-", row["next_inspection"] or "-", note]


COMMANDS: list[click.Command] = [assess]
