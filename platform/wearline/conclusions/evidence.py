"""What a part's stored assessment says for or against further use. An engineer's override is not evidence."""

import math
from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status
from wearline.conclusions.document import Mechanism, Verdict
from wearline.core import plant_time
from wearline.maths import years


def verdicts_of(assessment: Assessment) -> list[Verdict]:
    """The type's own checks, and any limit state or urgent alarm that they do not already cover."""
    tag, answer = assessment.asset.tag, assessment.answer
    found = [Verdict(tag=tag, subject=one.subject, verdict=one.verdict, text=one.text) for one in answer.checks]
    given = {one.verdict for one in found}
    if assessment.computed_status == Status.AT_LIMIT and "rejected" not in given:
        found.append(Verdict(tag=tag, subject="condition", verdict="rejected", text=assessment.reason))
    said = {one.text for one in found}
    for alarm in answer.alarms:
        if alarm.status == "urgent" and alarm.reason not in said:
            found.append(Verdict(tag=tag, subject="condition", verdict="special-assessment", text=alarm.reason))
    return found


def mechanisms_of(assessment: Assessment, today: date) -> list[Mechanism]:
    """Each forecast's planning life, in years from `today`. A part with none gives one life that is not known."""
    found = [_mechanism(assessment, forecast, today) for forecast in assessment.answer.forecasts]
    is_doubted = assessment.computed_status in (Status.UNKNOWN, Status.ERROR)
    if not found or (is_doubted and not any(one.missing for one in found)):
        missing = assessment.reason or _("The part's type gave no forecast.")
        found.append(Mechanism(tag=assessment.asset.tag, name=_("Its life"), basis="", missing=missing))
    return found


def _mechanism(assessment: Assessment, forecast: sdk.Forecast, today: date) -> Mechanism:
    tag, name, basis = assessment.asset.tag, forecast.name or _("Its life"), ", ".join(_basis(forecast))
    if forecast.basis == "none":
        return Mechanism(tag=tag, name=name, basis=basis, missing=forecast.missing or _("Its life is not known."))
    if math.isinf(forecast.planning_age):
        return Mechanism(tag=tag, name=name, basis=basis)
    if assessment.age is None or not assessment.age_per_year:
        missing = _("It is not running, or its rate of use is not known, so its life cannot be put in years.")
        return Mechanism(tag=tag, name=name, basis=basis, missing=missing)
    left = (forecast.planning_age - assessment.age) / assessment.age_per_year
    # A life that ends exactly at midnight must not fall a day short by rounding.
    ends = plant_time.day_or_never(max(0.0, assessment.checked_at.timestamp() + left * plant_time.YEAR + 1e-3))
    left = max(0.0, years.between(today, ends)) if ends else left
    return Mechanism(tag=tag, name=name, basis=basis, years=left, ends=ends)


def _basis(forecast: sdk.Forecast) -> Iterator[str]:
    if forecast.basis != "none":
        names = {"distribution": _("10 % life"), "safe": _("cautious figure"), "median": _("half of the median")}
        yield names[forecast.basis]
    if forecast.no_trend:
        yield _("no trend yet")
    if forecast.ageless:
        yield _("fails at random")
