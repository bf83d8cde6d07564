"""The indicators of one asset, and of one model."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, Min, Q
from django.db.models.functions import Coalesce
from django.http import Http404, HttpResponse
from django.shortcuts import render

from wearline import sdk
from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.changes.writing import is_storable
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset
from wearline.plant.models.assets import Assets
from wearline.reliability.fleet import MOST_POSITIONS, Fleet, positions_of
from wearline.reliability.forms import Questions
from wearline.reliability.indicators import findings
from wearline.reliability.logs import doubts_about, log_of
from wearline.reliability.machines import Standing, standings
from wearline.reliability.observations import Observation, observe, with_ancestors
from wearline.reliability.periods import Period
from wearline.repairs.models import Repair

FLEET_ON_TAB = 100
"""A model with more positions than this has its lives on its own page only, so that an asset's page stays quick."""
_MOST_DOUBTS = 6


@needs(Right.VIEW)
def asset_reliability(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    is_place = standings(with_ancestors([asset]))[pk] == Standing.PLACE
    alike = list(positions_of(request.user, asset.model)[: FLEET_ON_TAB + 1]) if asset.model else [asset]
    has_lives = bool(asset.type or asset.model) and len(alike) <= FLEET_ON_TAB
    form = _questions(request, alike if has_lives else [])
    year_ago = plant_time.today() - timedelta(days=365)
    context = {"asset": asset, "form": form, "is_place": is_place, "diagrams": asset.diagrams.all()[:50]}
    if period := form.period(year_ago if is_place else first_day(Asset.objects.within(asset))):
        fleet = Fleet(alike, asset.model, period) if has_lives else None
        context |= _answers(form, observe([asset], period), fleet, period)
    return render(request, "reliability/asset.html", context)


@needs(Right.VIEW)
def model_reliability(request: Request) -> HttpResponse:
    """One model's indicators or, with none named, the list of models."""
    model, within = request.GET.get("model", ""), named_asset(request)
    if not model:
        return _models(request, within)
    if not is_storable(model):
        raise Http404
    found = positions_of(request.user, model)
    found = found.within(within) if within else found
    positions = list(found[: MOST_POSITIONS + 1])
    if not positions:
        raise Http404
    is_too_large = len(positions) > MOST_POSITIONS
    form = _questions(request, [] if is_too_large else positions)
    sites = found.filter(model=model).values("site__name").annotate(example=Min("pk")).order_by("site__name")
    context = {"model": model, "within": within, "form": form, "positions": len(positions), "sites": sites[:20]}
    if is_too_large:
        context["most_positions"] = MOST_POSITIONS
    elif period := form.period(first_day(found)):
        fleet = Fleet(positions, model, period)
        context |= _answers(form, fleet.observations(), fleet, period)
    return render(request, "reliability/model.html", context)


def named_asset(request: Request) -> Asset | None:
    """The asset whose tag the URL gives as `within`."""
    tag = request.GET.get("within", "")
    asset = assets_by_tag(request.user, [tag]).get(tag) if tag else None
    if tag and asset is None:
        raise Http404
    return asset


def _models(request: Request, within: Asset | None) -> HttpResponse:
    assets = Asset.objects.for_user(request.user).exclude(model="")
    assets = assets.within(within) if within else assets
    counted = assets.values("model").annotate(fitted=Count("pk")).order_by("model")
    page = Paginator(counted, 100).get_page(request.GET.get("page"))
    return render(request, "reliability/models.html", {"page": page, "within": within})


def _questions(request: Request, positions: Sequence[Asset]) -> Questions:
    form = Questions(request.GET)
    failures = Repair.objects.live().filter(asset__in=positions, kind=Repair.Kind.FAILURE).exclude(failure_mode="")
    form.offer_modes(failures.values_list("failure_mode", flat=True).order_by("failure_mode").distinct()[:100])
    return form


def first_day(assets: Assets) -> date:
    """Where the records of these assets begin."""
    dated = assets.aggregate(first=Min(Coalesce("records_from", "in_service")))["first"]
    logged = Repair.objects.live().filter(Q(asset__in=assets) | Q(asset__parent__in=assets)).aggregate(at=Min("start"))
    days = [dated, logged["at"] and plant_time.day_at(logged["at"].timestamp())]
    return min(filter(None, days), default=plant_time.today() - timedelta(days=365))


def _answers(
    form: Questions, observations: Sequence[Observation], fleet: Fleet | None, period: Period
) -> dict[str, Any]:
    lives, doubts = fleet.histories(form.cleaned_data["mode"]) if fleet else ([], [])
    log = replace(log_of(observations, period), in_full=True, lives=lives, given=form.given)
    doubts += list(dict.fromkeys(doubt for one in observations for doubt in doubts_about(one)))
    return {
        "findings": findings([log])[0],
        "doubts": doubts[:_MOST_DOUBTS],
        "more_doubts": len(doubts[_MOST_DOUBTS:]),
        **period_context(log),
    }


def period_context(log: sdk.Log) -> dict[str, date]:
    first, after_last = log.start.date(), log.end.date()
    last = max(first, min(after_last - timedelta(days=1), plant_time.today()))
    return {"first": first, "after_last": after_last, "last": last}
