"""The chance that a part lasts a given time, read from its stored assessment."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status

_SINGLE_FIGURE_SURVIVAL = {"safe": 0.9, "median": 0.5}


class Chance(NamedTuple):
    """Of lasting. It lies somewhere from `low` to `high`; `low` is the one to rely on."""

    low: float
    high: float
    why: str = ""
    is_known: bool = True

    @classmethod
    def unknown(cls, why: str) -> "Chance":
        return cls(0.0, 1.0, why, is_known=False)


def chance_of_lasting(assessment: Assessment | None, now: datetime, years: float, pace: float | None = None) -> Chance:
    """By the likeliest of its points and mechanisms to end it. `pace` replaces its own ageing in a year."""
    if assessment is None:
        return Chance.unknown(_("It has not been assessed, or is not in service."))
    if assessment.computed_status == Status.AT_LIMIT:
        return Chance(0.0, 0.0, _("It is at its limit."))
    age, pace = assessment.age_on(now), pace or assessment.age_per_year
    if assessment.basis == "none" or age is None or assessment.age is None:
        return Chance.unknown(assessment.reason)
    if not pace:
        return Chance.unknown(_("Its meter is not running, so the running ahead of it is not known."))
    answer = assessment.answer
    lives = [one for one in answer.forecasts if not one.advice] or answer.forecasts
    chances = [_by_forecast(one, assessment.age, age, age + pace * years) for one in lives]
    worst = min(chances, key=lambda one: one.low)
    high = min(one.high for one in chances)
    if alarm := next((one for one in answer.alarms if one.status == "urgent"), None):
        return Chance(0.0, high, _("An alarm is raised that its forecast does not cover: %s") % alarm.reason)
    return worst._replace(high=high)


def _by_forecast(forecast: sdk.Forecast, assessed_at: float, age: float, later: float) -> Chance:
    if forecast.basis == "none":
        return Chance.unknown(forecast.missing)
    if forecast.basis == "distribution":
        return _by_quantiles(forecast.ages, assessed_at, later)
    # If risk does not fall with age, a steady rate through the one known point is a floor before it, a ceiling after.
    survival, left = _SINGLE_FIGURE_SURVIVAL[forecast.basis], forecast.ages[0] - age
    steady = survival ** ((later - age) / left) if left > 0 else 0.0
    if later <= forecast.ages[0]:
        why = {
            "safe": _("It has one safe life and no distribution. That is read as the age that nine in ten reach."),
            "median": _("It has one median life and no distribution. That is read as the age that half reach."),
        }
        return Chance(steady, 1.0, why[forecast.basis])
    high = steady if forecast.basis == "median" and left > 0 else 1.0
    return Chance(0.0, high, _("It has one figure for its life and no distribution, and the horizon lies past that."))


def _by_quantiles(ages: Sequence[float], assessed_at: float, later: float) -> Chance:
    """The failure rate is taken as steady between neighbouring quantiles, and from the assessment to the first."""
    start, start_survival = min(assessed_at, ages[0]), 1.0
    for end, probability in zip(ages, sdk.PROBABILITIES, strict=True):
        if math.isinf(end):  # No limit is in sight for this share, so at least that much lasts.
            return Chance(1 - probability if start_survival < 1 else 1.0, start_survival)
        if later < end:
            share = max(0.0, later - start) / (end - start) if end > start else 0.0
            lasts = start_survival * ((1 - probability) / start_survival) ** share
            return Chance(lasts, lasts)
        start, start_survival = end, 1 - probability
    return Chance(0.0, start_survival)
