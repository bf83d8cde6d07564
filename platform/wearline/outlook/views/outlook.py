"""The Outlook page."""

from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.assessments.display.live import freshness
from wearline.core import plant_time
from wearline.outlook import figures
from wearline.outlook.briefing import rows_at, summary, with_records
from wearline.outlook.forms import DayForm
from wearline.outlook.models import OutlookRow
from wearline.outlook.plans import Plan
from wearline.outlook.shutdowns import PLANNERS
from wearline.outlook.targets import USUAL_BACKTEST, Target
from wearline.plant.models import Asset, Shutdown

Kind = OutlookRow.Kind

PER_PAGE = 50
SHUTDOWNS_OFFERED = 4
NEEDS_SHOWN = 8
_APART = {"unknown": Kind.UNKNOWN, "no-trend": Kind.NO_TREND}
_LISTS = ("due", "before", "at", "after", "spares", *_APART)


@needs(Right.VIEW)
def outlook(request: Request) -> HttpResponse:
    coming = Shutdown.objects.for_user(request.user).filter(ends__gte=plant_time.today()).select_related("site")
    offered = list(coming[:SHUTDOWNS_OFFERED])
    target, form = _target(request, offered)
    context = {"form": form, "shutdowns": offered, "target": target, "freshness": freshness(request)}
    if target:
        shown = request.GET.get("show", "")
        context |= _answer(request, target, shown if shown in _LISTS else "due")
    return render(request, "outlook/outlook.html", context, status=400 if form.errors else 200)


def _target(request: Request, offered: Sequence[Shutdown]) -> tuple[Target | None, DayForm]:
    """The day or shutdown asked for, else the next shutdown, else three months ahead."""
    user, query = request.user, request.GET
    if "until" in query or not (offered or "shutdown" in query):
        until = query.get("until", plant_time.today() + USUAL_BACKTEST)
        form = DayForm({"until": until, "site": query.get("site")}, user)
        return Target.on(form.cleaned_data["until"], form.cleaned_data["site"]) if form.is_valid() else None, form
    number = query.get("shutdown")
    if number is not None and not _is_number(number):
        raise Http404
    shutdown = Shutdown.objects.select_related("site").get_for(user, pk=number) if number else offered[0]
    return Target.at(shutdown) if shutdown.ends >= plant_time.today() else None, DayForm(None, user)


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10


def _answer(request: Request, target: Target, shown: str) -> dict[str, Any]:
    asked = request.GET.get("page", "")
    number = max(int(asked), 1) if _is_number(asked) else 1
    plan = Plan(request.user, target, quiet=number * PER_PAGE if shown == "after" else 0)
    months, short = plan.months(), plan.needs()
    page: Page[Any]
    rows: list[Any]
    if shown == "spares":
        page = Paginator(short, PER_PAGE).get_page(number)
        listed, rows = list(page), []
    else:
        page, rows = _listed(plan, shown, number)
        listed = short[:NEEDS_SHOWN]
    sites = {} if target.site else Asset.objects.only("name").in_bulk({need.site_id for need in listed})
    site_id = target.shutdown.site_id if target.shutdown else None
    return summary(plan) | {
        "shown": shown,
        "page": page,
        "rows": rows,
        "months": months,
        "by_month": figures.by_month(months) if any(month.parts.mean >= 0.05 for month in months) else None,
        "needs": [(need, sites.get(need.site_id)) for need in listed],
        "needs_count": len(short),
        "order_now": sum(need.is_for_now for need in short),
        "may_order": site_id and any(request.user.may(right, site_id) for right in PLANNERS),
    }


def _listed(plan: Plan, shown: str, number: int) -> tuple["Page[Any]", list[dict[str, Any]]]:
    if shown in _APART:
        ids = plan.outlook_rows.filter(kind=_APART[shown]).order_by("act_by", "pk").values_list("pk", flat=True)
        page = Paginator(ids, PER_PAGE).get_page(number)
        return page, with_records([{"id": pk} for pk in page])
    chosen = {"due": plan.due, "before": plan.before, "at": plan.at, "after": plan.after}[shown]
    ranked = plan.fleet.ranked(chosen, plan.chances)
    ranks = Paginator(range(plan.can_wait if shown == "after" else len(ranked)), PER_PAGE).get_page(number)
    first = (ranks.number - 1) * PER_PAGE
    return ranks, rows_at(plan, ranked[first : first + PER_PAGE])
