"""A plan and the track record as templates take them, for their own pages and for the monthly report."""

import math
from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from wearline.accounts.models import User
from wearline.assessments.models import RollUp
from wearline.core import plant_time
from wearline.outlook.chances import assessments_of
from wearline.outlook.models import OutlookRow, Tally
from wearline.outlook.plans import Plan
from wearline.outlook.targets import USUAL_BACKTEST, Target
from wearline.outlook.track.scoring import ENOUGH_LIVES, Score
from wearline.plant.models import Asset
from wearline.registry.host import shared_host
from wearline.work.models import WorkOrder

Kind = OutlookRow.Kind

GREATEST_RISKS = 10
BOLD_NAMED = 20


def briefing(user: User, site: Asset | None) -> dict[str, Any]:
    """Up to the site's next shutdown, or else three months ahead."""
    shutdown = site.shutdowns.filter(ends__gte=plant_time.today()).first() if site else None
    plan = Plan(user, Target.at(shutdown) if shutdown else Target.on(plant_time.today() + USUAL_BACKTEST, site))
    roll_ups, tallies = RollUp.objects.for_user(user).filter(asset__parent=None), Tally.objects.for_user(user)
    if site:
        roll_ups, tallies = roll_ups.filter(asset=site), tallies.filter(site=site)
    return {
        **summary(plan),
        **verdict(tallies, tallies.values_list("counts", flat=True)),
        "counts": roll_ups.counts(),
        "rows": rows_at(plan, plan.fleet.ranked(plan.due, plan.chances)[:GREATEST_RISKS]),
        "order_now": [need for need in plan.needs() if need.is_for_now],
    }


def verdict(tallies: QuerySet[Tally], counts: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """For `outlook/score.html`. A sound total must not hide a model for which the forecasts are too bold."""
    bold = tallies.filter(is_bold=True).order_by("model", "type").values_list("type", "model").distinct()
    names = [model or type_name(type_id) for type_id, model in bold[:BOLD_NAMED]]
    return {"score": Score.total(counts), "enough": ENOUGH_LIVES, "bold": names}


def type_name(type_id: str) -> str:
    part_type = shared_host().catalogue.types.get(type_id)
    return part_type.name if part_type else type_id


def summary(plan: Plan) -> dict[str, Any]:
    """For `outlook/answer.html`."""
    return {
        "target": plan.target,
        "has_parts": any(plan.counts.values()),
        "before": plan.bill(plan.before),
        "at": plan.bill(plan.at),
        "due": plan.bill(plan.due),
        "can_wait": plan.can_wait,
        "worn_out": plan.worn_out,
        "unknown": plan.counts[Kind.UNKNOWN],
        "no_trend": plan.counts[Kind.NO_TREND],
    }


def rows_at(plan: Plan, places: Iterable[int]) -> list[dict[str, Any]]:
    later, records = plan.fleet.chances(plan.target.next_stop), plan.fleet.records
    rows = [
        {
            "id": int(records["asset"][place]),
            "has_chance": records["kind"][place] == Kind.DISTRIBUTION,
            "chance": plan.chances[place],
            "later": later[place],
            "when": "before" if plan.before[place] else "at" if plan.at[place] else "after",
            "cost": None if math.isnan(plan.costs[place]) else plan.costs[place],
        }
        for place in places
    ]
    return with_records(rows)


def with_records(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    ids = [row["id"] for row in rows]
    assessments = assessments_of(ids)
    open_orders = WorkOrder.objects.open().filter(asset__among=ids, origin=WorkOrder.Origin.FORECAST)
    orders = {order.asset_id: order for order in open_orders.only("asset", "shutdown")}
    return [row | {"one": assessments[pk], "order": orders.get(pk)} for row in rows if (pk := row["id"]) in assessments]
