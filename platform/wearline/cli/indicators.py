"""`wearline indicators`."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput
from wearline.cli.tables import print_table

_DAY = click.DateTime(["%Y-%m-%d"])
_HEADINGS = ["Asset", "Failures", "Operating", "Failed", "Planned", "MTBF", "MTTR", "Availability", "Utilisation"]
_HOURS = ["operating_h", "failure_downtime_h", "planned_downtime_h", "mtbf_h", "mttr_h"]


@click.command()
@click.option("--from", "start", type=_DAY, metavar="DATE", required=True, help="The period's first day.")
@click.option("--to", "end", type=_DAY, metavar="DATE", required=True, help="The day after its last.")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
@with_database
def indicators(start: datetime, end: datetime, as_json: bool) -> None:
    """Print each asset's failures, downtime, MTBF, MTTR and availability.

    The period runs from the start of --from to the start of --to, in the plant's time zone. An asset's figures
    include the repairs of everything beneath it.
    """
    from wearline.plant.models import Asset
    from wearline.reliability.indicators import indicator_rows
    from wearline.reliability.periods import BadPeriod, Period

    try:
        period = Period.of_days(start.date(), end.date())
    except BadPeriod as error:
        raise BadInput(f"--{error.name}: {error}") from None
    rows = indicator_rows(None, Asset.objects.all(), period)
    if as_json:
        click.echo("[" + ",\n".join(json.dumps(row, allow_nan=False) for row in rows) + "]")
    elif rows:
        print_table(_HEADINGS, _cells(rows))
    else:
        click.echo("There are no assets. Add some with `wearline import`.", err=True)


def _cells(rows: Sequence[dict[str, Any]]) -> Iterator[list[str]]:
    from wearline.reliability.wording import shown

    for row in rows:
        hours = [shown(row[key], "h", blank="-") for key in _HOURS]
        shares = [shown(row[key], "%", blank="-") for key in ("availability", "technical_utilisation")]
        yield [row["asset"], shown(row["failures"], blank="-"), *hours, *shares]


COMMANDS: list[click.Command] = [indicators]
