"""The panels of the dashboard. Each figure comes with the link to its records."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any

from django.db.models import Count, Q, Sum
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline import sdk
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.plant.models import Asset
from wearline.registry.process import PluginError
from wearline.reliability.dashboard import entries
from wearline.reliability.dashboard.scope import Scope, month_name
from wearline.reliability.dashboard.totals import Ratios, Totals, added, ratios_of, totals_by_month
from wearline.reliability.machines import Standing
from wearline.reliability.models import Loss
from wearline.reliability.models.roll_ups import PRESENT
from wearline.reliability.observations import HOUR
from wearline.reliability.wording import money, shown
from wearline.ui.charts import Figure, figure_of, label
from wearline.work.models import WorkOrder

Context = dict[str, Any]

ACTORS = 8
MODES = 8
REPAIRS, MACHINES, PARTS, BACKLOG = (f"reliability-{name}" for name in ("repairs", "machines", "parts", "backlog"))
CRITICALITIES = [*reversed(Asset.Criticality.choices), ("", gettext_lazy("Not rated"))]
_SERIOUS = {("high", "at-limit"), ("high", "urgent"), ("medium", "at-limit"), ("", "at-limit"), ("", "urgent")}
_CALM = {("low", "plan"), ("medium", "plan")}


def panels(scope: Scope) -> Context:
    months = totals_by_month(scope)
    is_kept = scope.before.start in entries.kept_months(plant_time.today())
    during, before = [months[one] for one in scope.months], [months[one] for one in scope.before if is_kept]
    now, earlier = added(during), added(before)
    totals, problem = [now, earlier, *during, *before], ""
    try:
        now_ratios, earlier_ratios, *monthly = ratios_of(totals)
    except PluginError as error:
        (now_ratios, earlier_ratios, *monthly), problem = [Ratios()] * len(totals), error.args[0]
    return {
        "problem": problem,
        "has_figures": bool(now or months[PRESENT]),
        "period": _("%(first)s to %(last)s")
        % {"first": month_name(scope.months[0]), "last": month_name(scope.months[-1])},
        "tiles": _tiles(scope, now, now_ratios, earlier, earlier_ratios),
        "charts": _charts(scope, monthly[: len(during)], monthly[len(during) :]),
        "months": _month_rows(scope, during, monthly),
        "by_downtime": _bad_actors(scope, "failure_seconds", HOUR),
        "by_cost": _bad_actors(scope, "cents", 100),
        "work": _planned_against_unplanned(scope, now),
        "risks": _risk_matrix(scope, months[PRESENT]),
        "overdue": {"count": months[PRESENT][entries.OVERDUE], "url": scope.link(PARTS, overdue="yes")},
        "backlog": _backlog(scope),
        **_pareto(scope, now),
    }


def _tiles(scope: Scope, now: Totals, ratios: Ratios, before: Totals, earlier: Ratios) -> list[Context]:
    def link(page: str, months: range) -> str:
        return scope.link(page, months, kind="failure") if page == REPAIRS else scope.link(page, months)

    lost, lost_before = now["failure_seconds"] / HOUR, before["failure_seconds"] / HOUR
    rows: list[tuple[str, float | None, float | None, str, int, str]] = [
        (_("Availability"), ratios.availability, earlier.availability, "%", 4, MACHINES),
        (_("MTBF"), ratios.mtbf_h, earlier.mtbf_h, "h", 3, MACHINES),
        (_("MTTR"), ratios.mttr_h, earlier.mttr_h, "h", 3, REPAIRS),
        (_("Failures"), now["failure_jobs"], before["failure_jobs"], "", 3, REPAIRS),
        (_("Down for failures"), lost, lost_before, "h", 3, REPAIRS),
    ]
    return [
        {
            "name": name,
            "value": shown(value, unit, digits),
            "url": link(page, scope.months),
            "before": shown(former if before else None, unit, digits),
            "before_url": link(page, scope.before),
            "change": _change(value, former if before else None, unit, digits),
        }
        for name, value, former, unit, digits, page in rows
    ]


def _change(value: float | None, former: float | None, unit: str, digits: int) -> str:
    if former is None:
        return ""
    if value is None or shown(value, unit, digits) == shown(former, unit, digits):
        return _("was")
    return _("up from") if value > former else _("down from")


def _charts(scope: Scope, during: Sequence[Ratios], before: Sequence[Ratios]) -> list[Figure]:
    names = [month_name(month) for month in scope.months]
    titles = [(_("Availability, %"), 100), (_("MTBF, h"), 1), (_("MTTR, h"), 1)]
    figures = []
    for place, (title, scale) in enumerate(titles):
        now, earlier = (
            [value and value * scale for value in (one[place] for one in some)] for some in (during, before)
        )
        traces = [sdk.Trace(name=_("This period"), x=names, y=now, kind="line+markers")]
        if any(value is not None for value in earlier):
            traces.append(sdk.Trace(name=_("The one before"), x=names, y=earlier, kind="dashed", tone="muted"))
        figure = figure_of(sdk.Chart(title=title, x_label="", y_label="", traces=traces))
        figure.layout["xaxis"] |= {"nticks": 4, "tickangle": 0}
        figure.layout["yaxis"] |= {"rangemode": "tozero" if scale == 1 else "normal"}
        figures.append(figure)
    return figures


def _month_rows(scope: Scope, during: Sequence[Totals], ratios: Sequence[Ratios]) -> list[Context]:
    return [
        {
            "name": month_name(month),
            "failures": totals["failure_jobs"],
            "ratios": own,
            "machines_url": scope.link(MACHINES, range(month, month + 1)),
            "failures_url": scope.link(REPAIRS, range(month, month + 1), kind="failure"),
        }
        for month, totals, own in zip(scope.months, during, ratios, strict=False)
    ]


def _bad_actors(scope: Scope, column: str, per_unit: float) -> list[Context]:
    losses = Loss.objects.for_user(scope.user).filter(kind=scope.type, month__range=(scope.months[0], scope.months[-1]))
    if scope.within:
        losses = losses.filter(scope.within.and_beneath("asset__") if scope.within.parent_id else Q(site=scope.within))
    summed = losses.filter(**{f"{column}__gt": 0}).values_list("asset").annotate(lost=Sum(column))
    worst = list(summed.order_by("-lost", "asset_id")[:ACTORS])
    assets = (
        Asset.objects.select_related("monthly_totals")
        .defer("monthly_totals__entries")
        .in_bulk([pk for pk, _lost in worst])
    )
    kind = {"kind": "failure"} if column == "failure_seconds" else {}
    return [
        {
            "asset": assets[pk],
            "lost": float(lost) / per_unit,
            "share": float(lost) / float(worst[0][1]),
            "url": scope.link(REPAIRS, None, within=assets[pk].tag, **kind, **_alone(assets[pk])),
        }
        for pk, lost in worst
    ]


def _alone(asset: Asset) -> dict[str, str]:
    """A place is ranked by the repairs logged on it, and not by its machines'."""
    return {"alone": "yes"} if asset.monthly_totals.standing == Standing.PLACE else {}


def _pareto(scope: Scope, totals: Totals) -> Context:
    counts = [(name.removeprefix(entries.MODE), n) for name, n in totals.items() if name.startswith(entries.MODE) and n]
    counts.sort(key=lambda mode: (-mode[1], mode[0]))
    whole = totals["failure_jobs"]
    modes = [
        {
            "name": mode or _("No mode recorded"),
            "count": count,
            "share": count / whole,
            "so_far": so_far / whole,
            "url": scope.link(REPAIRS, None, kind="failure", **({"mode": mode} if mode else {"no_mode": "yes"})),
        }
        for (mode, count), so_far in zip(counts[:MODES], accumulate(count for _mode, count in counts), strict=False)
    ]
    others = {"count": sum(count for _mode, count in counts[MODES:]), "url": scope.link(REPAIRS, kind="failure")}
    return {"modes": modes, "other_modes": others, "pareto": _pareto_chart(modes)}


def _pareto_chart(modes: Sequence[Context]) -> Figure:
    """Bars are numbered as the rows of the table beneath, since long names do not fit on a phone."""
    ranks = [str(rank) for rank in range(1, len(modes) + 1)]
    traces = [
        sdk.Trace(name=_("Share, %"), x=ranks, y=[100 * one["share"] for one in modes], kind="bars"),
        sdk.Trace(name=_("Cumulative"), x=ranks, y=[100 * one["so_far"] for one in modes], kind="line+markers"),
    ]
    caption = _("The commonest modes first, numbered as in the table.")
    figure = figure_of(sdk.Chart(title="", x_label="", y_label="", traces=traces, caption=caption))
    figure.layout["yaxis"] |= {"range": [0, 105]}
    figure.data[0]["hovertext"] = [label(one["name"]) for one in modes]
    return figure


def _planned_against_unplanned(scope: Scope, totals: Totals) -> Context:
    measures: list[tuple[str, str, Callable[[int], str]]] = [
        (_("Jobs"), "jobs", shown),
        (_("Downtime"), "seconds", lambda seconds: shown(seconds / HOUR, "h", 3)),
        (_("Cost"), "cents", lambda cents: money(cents / 100)),
    ]
    rows = []
    for name, total, worded in measures:
        planned, unplanned = totals[f"planned_{total}"], totals[f"failure_{total}"]
        share = planned / (planned + unplanned) if planned or unplanned else None
        rows.append({"name": name, "planned": worded(planned), "unplanned": worded(unplanned), "share": share})
    return {"rows": rows, **{f"{kind}_url": scope.link(REPAIRS, kind=kind) for kind in ("planned", "failure")}}


def _risk_matrix(scope: Scope, present: Mapping[str, int]) -> Context:
    counts = {tuple(name.split(":")[1:]): n for name, n in present.items() if name.startswith(entries.RISK) and n}
    statuses = [one for one in Status if one != Status.ERROR or any(status == one for _rated, status in counts)]
    rows = [
        {
            "name": name,
            "cells": [
                {
                    "count": counts.get((rated, status), 0),
                    "tone": _tone(rated, status),
                    "url": scope.link(PARTS, status=status, criticality=rated or "none"),
                }
                for status in statuses
            ],
        }
        for rated, name in CRITICALITIES
        if rated or any(not own for own, _status in counts)
    ]
    return {"statuses": statuses, "rows": rows}


def _tone(criticality: str, status: str) -> str:
    if status in (Status.UNKNOWN, Status.ERROR):
        return "" if criticality == Asset.Criticality.LOW else "doubt"
    if status == Status.OK or (criticality, status) in _CALM:
        return ""
    return "alarm" if (criticality, status) in _SERIOUS else "caution"


def _backlog(scope: Scope) -> Context:
    orders = WorkOrder.objects.for_user(scope.user).open().filter(scope.narrowing())
    counts = orders.aggregate(open=Count("pk"), late=Count("pk", filter=Q(due_date__lt=plant_time.today())))
    return counts | {"url": scope.link(BACKLOG), "late_url": scope.link(BACKLOG, overdue="yes")}
