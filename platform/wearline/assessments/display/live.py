"""Pages that refresh themselves: they ask often, and get 204 until an assessment or a stale mark has changed."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Sum
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from wearline.accounts.access import Request
from wearline.accounts.rights import Right
from wearline.assessments.models import RollUp
from wearline.core import plant_time
from wearline.plant.models import Asset, StaleMark
from wearline.plant.models.marks import STALE

STALLED_AFTER = timedelta(minutes=2)


@dataclass(frozen=True)
class Freshness:
    version: str
    waiting_since: datetime | None
    is_stalled: bool


def render_live(
    request: Request, template: str, context: Callable[[], dict[str, Any]], asset: Asset | None = None
) -> HttpResponse:
    """For a template that extends `assessments/live.html`; it follows `asset`, or else all the person's sites."""
    state = freshness(request, asset)
    if request.htmx and request.GET.get("v") == state.version:
        return HttpResponse(status=204)
    return render(request, template, context() | {"freshness": state})


def freshness(request: Request, asset: Asset | None = None) -> Freshness:
    visible = Asset.objects.for_user(request.user)
    tops = visible.filter(pk=asset.pk) if asset else visible.sites()
    version = RollUp.objects.filter(asset__in=tops).aggregate(total=Sum("version"))["total"]
    marks = StaleMark.objects.filter(STALE)
    if asset or request.user.sites_with(Right.VIEW) is not None:
        marks = marks.filter(asset.and_beneath("asset__")) if asset else marks.filter(asset__in=visible)
    firsts = (
        marks.filter(fresh=fresh).order_by("since").values_list("since", flat=True).first() for fresh in (False, True)
    )
    since = min(filter(None, firsts), default=None)
    cutoff = timezone.now() - STALLED_AFTER
    is_stalled = bool(since and since < cutoff) and not StaleMark.objects.filter(claimed_until__gt=cutoff).exists()
    return Freshness(f"{version}.{bool(since):d}{is_stalled:d}.{plant_time.today():%j}", since, is_stalled)
