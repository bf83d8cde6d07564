"""The Track record page, and the page of one service interval."""

from collections import defaultdict
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.outlook import figures
from wearline.outlook.briefing import type_name, verdict
from wearline.outlook.forms import SiteForm
from wearline.outlook.models import ServiceInterval, Tally
from wearline.outlook.track.backtests import backtests_of
from wearline.outlook.track.scoring import Score

MAKES_PER_PAGE = 30
INTERVALS_PER_PAGE = 10


class TrackForm(SiteForm):
    type = forms.CharField(required=False, max_length=100, widget=forms.HiddenInput)
    model = forms.CharField(required=False, max_length=100, widget=forms.HiddenInput)
    early = forms.BooleanField(required=False, widget=forms.HiddenInput)


@needs(Right.VIEW)
def track_record(request: Request) -> HttpResponse:
    form = TrackForm(request.GET, request.user)
    if not form.is_valid():
        return render(request, "outlook/track_record.html", {"form": form}, status=400)
    chosen = form.cleaned_data
    narrowed = Q(**{name: chosen[name] for name in ("site", "type", "model") if chosen[name]})
    visible = Tally.objects.for_user(request.user).filter(narrowed)
    tallies = list(visible.values_list("type", "model", "counts"))
    whole = verdict(visible, (counts for _type, _model, counts in tallies))
    intervals = (
        ServiceInterval.objects.for_user(request.user).filter(narrowed).exclude(ending=ServiceInterval.Ending.RUNNING)
    )
    listed = intervals.filter(is_owed=False, **({"was_early": True} if chosen["early"] else {}))
    listed = listed.select_related("asset").defer("backtests").order_by("-ended_on", "pk")
    context = {
        "form": form,
        "chosen": chosen,
        "type_name": type_name(chosen["type"]),
        "calibration": figures.calibration(whole["score"]) if whole["score"].scored else None,
        "waiting": intervals.filter(is_owed=True).count(),
        "page": Paginator(listed, INTERVALS_PER_PAGE).get_page(request.GET.get("page")),
        **_by_make(tallies, request.GET.get("models")),
    }
    return render(request, "outlook/track_record.html", context | whole)


def _by_make(tallies: list[tuple[str, str, Any]], number: str | None) -> dict[str, Any]:
    """Each type, then its models. The models with the most lives come first."""
    groups: dict[tuple[str, str], list[Any]] = defaultdict(list)
    for type_id, model, counts in tallies:
        groups[type_id, ""].append(counts)
        if model:
            groups[type_id, model].append(counts)
    order = sorted(
        groups, key=lambda make: (make[0], bool(make[1]), -sum(c["worn_out"] for c in groups[make]), make[1])
    )
    page = Paginator(order, MAKES_PER_PAGE).get_page(number)
    rows = [
        {
            "type": type_id,
            "model": model,
            "name": model or type_name(type_id),
            "score": Score.total(groups[type_id, model]),
        }
        for type_id, model in page
    ]
    return {"makes": rows, "makes_page": page}


@needs(Right.VIEW)
def interval(request: Request, pk: int) -> HttpResponse:
    found = ServiceInterval.objects.exclude(ending=ServiceInterval.Ending.RUNNING).get_for(request.user, pk=pk)
    backtests = backtests_of(found)
    has_dates = sum(backtest.due is not None for backtest in backtests) > 1
    figure = figures.movement(backtests, (found.get_ending_display(), found.ended_on)) if has_dates else None
    return render(request, "outlook/interval.html", {"interval": found, "backtests": backtests[::-1], "figure": figure})
