"""An asset's overview: for a part the answer, the chart and the working; for a machine, its parts."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.assessments.display.live import render_live
from wearline.assessments.display.point_charts import PartHistory, band_of, level_text, point_chart
from wearline.assessments.display.sentences import answer_sentence
from wearline.assessments.engine.status_rules import found_spent_on, limit_of
from wearline.assessments.models import Assessment, RollUp
from wearline.conclusions.models import Conclusion
from wearline.core import plant_time
from wearline.dashboards.today import line_of, listed
from wearline.dashboards.tree import page_of
from wearline.plant.models import Asset, Position
from wearline.plant.whereabouts import moves_among, positions_held
from wearline.registry.host import shared_host
from wearline.sdk._text import besides
from wearline.ui.schema_forms import describe
from wearline.ui.tags import figure


@dataclass(frozen=True)
class PointRow:
    series: sdk.Series
    pk: int
    limit: str
    """With its unit; blank if there is none."""
    outlook: str


@dataclass(frozen=True)
class PastLife:
    history: sdk.History[Any]
    fitted: date | None
    removed: date
    model: str
    serial: str


@needs(Right.VIEW)
def asset(request: Request, pk: int) -> HttpResponse:
    found = Asset.objects.get_for(request.user, pk=pk)

    def context() -> dict[str, Any]:
        children = page_of(request, found.children.all())
        own = _part(found, request.GET.get("point", "")) if found.type else {}
        return {
            "asset": found,
            "page": children,
            "facts": _facts(found),
            "panels": shared_host().catalogue.panels_for(found.type),
            "places": _places(request, found),
            "conclusion": Conclusion.objects.standing().brief().filter(asset=found).first(),
            "contradicted": _contradicted(found),
            **own,
            **(_machine(request, found) if children else {}),
        }

    return render_live(request, "dashboards/asset.html", context, found)


def _contradicted(asset: Asset) -> list[Conclusion]:
    """Its own conclusion, or one on something above it that this part contradicts."""
    found = Conclusion.objects.contradicted().brief().filter(asset__among=[*asset.ancestor_ids, asset.pk])
    return [one for one in found if one.asset_id == asset.pk or str(asset.pk) in one.contradictions]


def _machine(request: Request, machine: Asset) -> dict[str, Any]:
    parts = listed(request.user).filter(machine.and_beneath("asset__"))
    return {"roll_up": RollUp.objects.filter(asset=machine).first(), "line": line_of(request.user, parts, machine)}


def _part(part: Asset, chosen: str) -> dict[str, Any]:
    part_history, assessment = PartHistory.of(part), Assessment.objects.current().filter(asset=part).first()
    answer = assessment.answer if assessment else sdk.Assessment()
    context: dict[str, Any] = {"assessment": assessment, "answer": answer, "past_lives": _past_lives(part_history)}
    if not part_history.lives:
        return context
    history, ids = (
        part_history.histories[-1],
        {point.name: point.pk for point, _samples in part_history.lives[-1].part.points},
    )
    points = [
        PointRow(one, ids[one.point], level_text(one, limit_of(one, answer)), _outlook(part_history, one, answer))
        for one in history.series
    ]
    leading = answer.governing
    names = [chosen, assessment.governing if assessment else "", leading.point if leading else ""]
    shown = next((row for name in names for row in points if row.series.point == name), next(iter(points), None))
    if shown and (shown.series.values or band_of(shown.series.point, answer)):
        context["figure"] = point_chart(part_history, shown.series, answer)
    if assessment:
        limit = next((row.limit for row in points if leading and row.series.point == leading.point), "")
        context |= {"sentence": answer_sentence(assessment, limit), "now": assessment.as_json(timezone.now())}
        context["summary"] = besides(answer.summary, assessment.reason)
        context["is_measured"] = bool(leading and leading.measured_at is not None)
        context["modes"] = [
            (one, _left(part_history, one)) for one in answer.forecasts if one.point is None and one.name
        ]
    return context | {
        "points": points,
        # With nothing measured, a part that has its answer all the same shows that first.
        "points_last": not points and assessment is not None and assessment.basis != "none",
        "shown": shown,
        "is_ended": part_history.lives[-1].ended,
        "serial": part_history.lives[-1].serial,
    }


def _outlook(part_history: PartHistory, series: sdk.Series, answer: sdk.Assessment) -> str:
    if found_spent_on(series, answer):
        return _("at its limit")
    leading = sdk.Assessment(forecasts=[one for one in answer.forecasts if one.point == series.point]).governing
    return _left(part_history, leading) if leading else "–"


def _left(part_history: PartHistory, forecast: sdk.Forecast) -> str:
    history = part_history.histories[-1]
    if forecast.basis == "none":
        return _("unknown")
    if forecast.no_trend or forecast.ageless:
        return _("no trend yet") if forecast.no_trend else _("does not wear with age")
    return figure(max(0.0, forecast.planning_age - history.age), history.age_unit)


def _past_lives(part_history: PartHistory) -> list[PastLife]:
    return [
        PastLife(
            history,
            plant_time.day_at(life.start) if life.start_known else None,
            history.today,
            life.nameplate["model"],
            life.serial,
        )
        for life, history in zip(part_history.lives[::-1], part_history.histories[::-1], strict=True)
        if life.ended
    ]


def _places(request: Request, asset: Asset) -> list[tuple[Position, Asset | None]]:
    """Newest first, each with its parent if this person may see it. None for an asset that has never moved."""
    moves = moves_among(positions_held([asset.pk]).get(asset.pk, []))
    parents = Asset.objects.for_user(request.user).in_bulk([one.parent_id for one in moves])
    return [(one, parents.get(one.parent_id)) for one in reversed(moves)] if len(moves) > 1 else []


def _facts(asset: Asset) -> list[tuple[Any, Any]]:
    part_type = shared_host().catalogue.types.get(asset.type) if asset.type else None
    rated = asset.rated_criticality
    facts = [
        (_("Criticality"), rated and Asset.Criticality(rated).label),
        (_("In service since"), asset.in_service and date_format(asset.in_service, "j M Y")),
        (_("Equipment class"), asset.get_equipment_class_display()),
        (_("Duty"), asset.get_duty_display()),
        (_("Consequence group"), asset.get_consequence_display()),
        *describe(part_type.schema if part_type else {}, asset.parameters),
        *asset.custom.items(),
    ]
    return [(label, value) for label, value in facts if value]
