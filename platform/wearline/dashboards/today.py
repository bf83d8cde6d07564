"""Today: what needs a person, and the wear line."""

from datetime import timedelta
from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpResponse

from wearline.accounts.access import Request, needs
from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.assessments.display.live import render_live
from wearline.assessments.display.wear_line import WearLine, wear_line
from wearline.assessments.models import Assessment, Assessments, RollUp
from wearline.assessments.status import Status, severity
from wearline.conclusions.models import Conclusion
from wearline.core import plant_time
from wearline.plant.models import Asset, Shutdown

LISTED = 6
FINDINGS_LISTED = 4
WEAR_LINE_ROWS = 30
INSPECTION_DAYS = 14
_PRESSING = Q(severity__in=[severity(status) for status in (Status.AT_LIMIT, Status.URGENT, Status.ERROR)])
_FINDINGS = Q(severity=severity(Status.PLAN), reason__gt="")
"""A finding, such as a bearing defect, may have no near due date to bring it onto the wear line."""
ALARMING = _PRESSING | _FINDINGS


@needs(Right.VIEW)
def today(request: Request) -> HttpResponse:
    return render_live(request, "dashboards/today.html", lambda: overview(request.user, request.GET.get("site", "")))


def overview(user: User, site_tag: str = "") -> dict[str, Any]:
    sites = list(Asset.objects.for_user(user).sites().only("tag", "name", "parent", "site")[:201])
    site = next((one for one in sites if one.tag == site_tag), None)
    parts, totals = listed(user), RollUp.objects.for_user(user).filter(asset__parent=None)
    if site:
        parts, totals = parts.filter(asset__site=site), totals.filter(asset=site)
    counts = totals.counts()
    contradicted = Conclusion.objects.for_user(user).contradicted().brief().order_by("-contradicted_on", "pk")
    soon = plant_time.today() + timedelta(days=INSPECTION_DAYS)
    return {
        "today": plant_time.today(),
        "sites": sites if len(sites) <= 200 else [],
        "site": site,
        "has_assets": bool(sites),
        "counts": {status: counts[status] for status in Status if counts[status] or status != Status.ERROR},
        "has_parts": any(counts.values()),
        "contradicted": contradicted.filter(asset__site=site)[:LISTED] if site else contradicted[:LISTED],
        "alarms": _alarms(parts.filter(ruling=None).worst_first()),
        "inspections": _first(parts.filter(next_inspection__lte=soon).order_by("next_inspection", "asset_id")),
        "unknown": _first(parts.filter(severity=severity(Status.UNKNOWN)).worst_first()),
        "line": line_of(user, parts, site),
    }


def listed(user: User) -> Assessments:
    return Assessment.objects.for_user(user).current().select_related("asset").defer("answer_json", "warnings")


def line_of(user: User, parts: QuerySet[Assessment], within: Asset | None) -> WearLine:
    """The parts that fall due first, on a calendar long enough for their bands."""
    first = list(parts.exclude(due_date=None).order_by("due_date", "asset_id")[:WEAR_LINE_ROWS])
    today = plant_time.today()
    reach = max((((one.p50_date or one.due_date or today) - today).days for one in first), default=0)
    days = next((span for span in (365, 730, 1826, 3652) if reach <= span), 7305)
    at_site = Q(site=within.site_id) if within else Q()
    shutdowns = Shutdown.objects.for_user(user).filter(at_site, starts__gte=today)[:1]
    return wear_line(first, days, [(one.starts, one.name) for one in shutdowns])


def _alarms(parts: QuerySet[Assessment]) -> dict[str, Any]:
    """Findings have rows of their own, so that a plant's urgent parts never crowd them all out."""
    pressing, findings = _first(parts.filter(_PRESSING)), _first(parts.filter(_FINDINGS), FINDINGS_LISTED)
    return {"rows": pressing["rows"] + findings["rows"], "has_more": pressing["has_more"] or findings["has_more"]}


def _first(assessments: QuerySet[Assessment], most: int = LISTED) -> dict[str, Any]:
    rows = list(assessments[: most + 1])
    return {"rows": rows[:most], "has_more": len(rows) > most}
