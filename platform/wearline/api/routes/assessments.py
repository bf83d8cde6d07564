from datetime import date
from typing import Annotated

from django.http import Http404
from django.utils import timezone
from ninja import Query
from pydantic import BaseModel, ConfigDict, Field

from wearline.accounts.rights import Right
from wearline.api.filters import ByAsset, asset_tagged, chosen
from wearline.api.operations import Call, Operations
from wearline.api.schemas import Day, Page, Text, one_of
from wearline.assessments import status as statuses
from wearline.assessments.models import Assessment
from wearline.plant.models import Asset
from wearline.plant.models.assets import CALENDAR

operations = Operations("Assessments")

Status = Annotated[str, one_of(statuses.Status.values)]


class AssessmentOut(BaseModel):
    """Lives count from now, in `age_unit`. They are null where no limit is in sight or the basis gives none."""

    model_config = ConfigDict(extra="allow")

    asset: str
    type: str
    status: Status
    age: float | None
    age_unit: str
    basis: str = Field(description="`distribution`, `safe`, `median` or `none`.")
    planning_life: float | None
    residual_life_p10: float | None
    residual_life_p50: float | None
    residual_life_p90: float | None
    due_date: date | None
    next_inspection: date | None
    governing: str | None
    warnings: list[str]
    no_trend: bool
    computed_status: Status = Field(description="The status before an engineer's override.")
    stale: bool = Field(description="Newer records are waiting to be assessed.")


class AssessmentFilter(ByAsset):
    status: Status | None = None
    type: Text = ""
    due_before: Day | None = None


def _is_stale(asset: Asset) -> bool:
    return hasattr(asset, "mark") and asset.mark.is_stale


def _shown(assessment: Assessment) -> AssessmentOut:
    return AssessmentOut(**assessment.as_json(timezone.now()), stale=_is_stale(assessment.asset))


def _none_yet(part: Asset, stale: bool) -> Assessment:
    reason = "This part has not been assessed yet." if stale else "This part is not in service."
    unit = "years" if part.age_by in ("", CALENDAR) else part.age_by
    unknown = statuses.Status.UNKNOWN.value
    return Assessment(asset=part, type=part.type, status=unknown, computed_status=unknown, reason=reason, age_unit=unit)


@operations.add("GET", "/assessments", Page[AssessmentOut], Right.VIEW)
def list_assessments(request: Call, query: Query[AssessmentFilter]) -> object:
    """One for each part in service that has been assessed, the worst first."""
    found = Assessment.objects.for_user(request.auth).current().worst_first().select_related("asset__mark")
    narrowed = found.filter(**chosen(status=query.status, type=query.type, due_date__lt=query.due_before))
    return query.page(query.narrow(request.auth, narrowed.defer("answer_json")), _shown)


@operations.add("GET", "/assets/{path:tag}/assessment", AssessmentOut, Right.VIEW)
def get_assessment(request: Call, tag: str) -> AssessmentOut:
    """A part that waits for its first assessment is `unknown` and `stale`."""
    part = asset_tagged(request.auth, tag)
    if not part.type:
        raise Http404(f"“{part.tag}” has no part type, so it is not assessed. See /assessments?within=TAG.")
    # The mark is read first: an old answer must never be paired with a mark that was cleared a moment later.
    stale = _is_stale(part)
    assessment = part.assessments.filter(is_current=True).first() or _none_yet(part, stale)
    return AssessmentOut(**assessment.as_json(timezone.now()), stale=stale)
