"""A set of like parts that wear together and are sampled at an inspection: track pins, chain links, rollers."""

import math
from dataclasses import replace
from typing import Self

from pydantic import Field, model_validator

from wearline.sdk import (
    PROBABILITIES,
    Alarm,
    Assessment,
    Chart,
    Forecast,
    History,
    Inputs,
    Inspection,
    Mark,
    PartType,
    PointTemplate,
    Refusal,
    Series,
    Step,
    Text,
    Trace,
    exceeds,
    figure,
)
from wearline_wear.fields import GrowthExponent, SamplingAllowance, ShareSurviving, Surface, WearLimit
from wearline_wear.single_inspection import MAX_PARTS, BatchWear, SingleInspectionInputs, single_inspection

_POINT = "size"
_MODE = Text("Wear of the set")


class WornSetParameters(Inputs):
    nominal_size_mm: float = Field(gt=0, description="The size of one piece when new.")
    surface: Surface = "outer"
    wear_limit_mm: WearLimit
    growth_exponent: GrowthExponent
    survival: ShareSurviving = 0.9
    sampling_allowance: SamplingAllowance = True

    @model_validator(mode="after")
    def _leaves_something(self) -> Self:
        if self.surface == "outer" and self.wear_limit_mm >= self.nominal_size_mm:
            raise Refusal(
                "wear_limit_mm", Text("must be less than the nominal size: it is the wear, not the worn size")
            )
        return self


class WornSet(PartType[WornSetParameters]):
    """The sizes of three or more pieces at the latest inspection go through wear.single-inspection: wear is normal
    across the pieces, and grows as a power of age. The forecast is the life of one piece picked at random, so its 10 %
    life is the age at which a tenth of the set is worn out. A survival above 0.9 brings the planning life forward. Any
    measured piece at the limit of wear puts the set at its limit, until as many pieces are measured again.

    Valid for pieces of one design, fitted together, whose growth exponent is known.

    Traps: enter one size for each piece, from its worst section. Earlier inspections are not used. The life is a share
    of the pieces, not the chance that none of them is worn out.
    """

    id = "worn-set"
    name = "Worn set"
    description = "Like pieces that wear together, of which a few are measured: track pins, chain links, rollers."
    parameters = WornSetParameters
    age_by = "h"
    points = (PointTemplate(name=_POINT, unit="mm", shape="steady"),)
    measures_pieces = True

    def assess_one(self, history: History[WornSetParameters]) -> Assessment:
        series, nameplate = history.point(_POINT), history.parameters
        if series is None or series.unit != "mm":
            return Assessment.unknown(
                Text("Add a point named {point}, in mm, and measure three or more pieces.", point=_POINT)
            )
        sign = 1 if nameplate.surface == "inner" else -1
        limit = nameplate.nominal_size_mm + sign * nameplate.wear_limit_mm
        try:
            assessment = _assess(history, series, limit)
        except Refusal as refusal:
            missing = (
                refusal.reason
                if refusal.name == _POINT
                else Text("The last inspection cannot be used: {refusal}.", refusal=refusal)
            )
            assessment = Assessment(forecasts=[Forecast.unknown(_MODE, missing, point=_POINT, limit=limit)])
        for is_earlier, found in enumerate(series.standing_inspections()):
            if spent := sum(not exceeds(sign * limit, sign * size) for size in found.values):
                count = len(found.values)
                reason = Text(
                    "{spent} of the {count} measured reached {limit}, the limit.",
                    spent=spent,
                    count=count,
                    limit=figure(limit, "mm", digits=4),
                )
                if is_earlier:
                    reason += Text(
                        "That was on {day}, and stands until {count} pieces are measured again, "
                        "or a restore or replacement is logged.",
                        day=found.day,
                        count=count,
                    )
                return replace(assessment, alarms=[Alarm("at-limit", reason)])
        return assessment


def _assess(history: History[WornSetParameters], series: Series, limit: float) -> Assessment:
    start = series.start_age if series.starts_as_new else 0.0
    usable = [one for one in series.standing_inspections() if len(one.values) >= 3 and one.age > start]
    if not usable:
        raise Refusal(_POINT, Text("Measure three or more pieces at one inspection, after some running."))
    try:
        return _assess_inspection(history, series, usable[0], start, limit)
    except Refusal as refusal:
        earlier = (one for one in series.inspections() if len(one.values) >= 3 and start < one.age < usable[0].age)
        if (before := next(earlier, None)) is None:
            raise
        gap = Assessment.unknown(Text("The last inspection cannot be used: {refusal}.", refusal=refusal))
        return Assessment.merge([gap, _assess_inspection(history, series, before, start, limit)])


def _assess_inspection(
    history: History[WornSetParameters], series: Series, inspection: Inspection, start: float, limit: float
) -> Assessment:
    nameplate, unit, age, sizes = history.parameters, history.age_unit, inspection.age, inspection.values
    given = SingleInspectionInputs.parse(
        {**nameplate.model_dump(), "measured_sizes_mm": sizes[:MAX_PARTS], "age": age - start}
    )
    result, batch = single_inspection(given), BatchWear.of(given)

    def life_at(survival: float) -> float:
        return start + batch.life_of(batch.wear_at_survival(survival))

    life, ages = life_at(nameplate.survival), [life_at(1 - probability) for probability in PROBABILITIES]
    share = Text("{survival} %", survival=figure(100 * nameplate.survival, digits=6))
    forecasts = [Forecast.distribution(_MODE, ages, point=_POINT, limit=limit, measured_at=age)]
    if nameplate.survival > 0.9:
        forecasts.append(
            Forecast.safe(Text("{mode}, at {share} survival", mode=_MODE, share=share), life, measured_at=age)
        )
    forecasts += _worse_since(series, batch, start, before=ages[0])
    warnings = list(result.warnings)
    if age < series.ages[-1]:
        warnings.append(
            Text("Later inspections gave fewer than three good sizes, so that at {age} is used.", age=figure(age, unit))
        )
    if not history.age_known:
        warnings.append(
            Text("The fitting date is unknown, so all the wear is put down to the running since the first record.")
        )
    return Assessment(
        forecasts=forecasts,
        summary=Text("The {share} life of the set is {life} from new.", share=share, life=figure(life, unit, digits=4)),
        warnings=warnings,
        steps=_steps(batch, unit),
        charts=_charts(batch, start, life, unit),
    )


def _worse_since(series: Series, batch: BatchWear, start: float, before: float) -> list[Forecast]:
    """A later check of a piece or two gives no spread, but can show one that wears out sooner than the set allowed."""
    given, last = batch.given, next(series.inspections())
    sign, nominal = 1 if given.surface == "inner" else -1, given.nominal_size_mm or 0.0
    wear = max(sign * (size - nominal) for size in last.values)
    if last.age - start <= given.age or wear <= 0:
        return []
    end = start + (last.age - start) / given.age * batch.life_of(wear)
    return [Forecast.safe(Text("The most worn piece"), end, measured_at=last.age)] if end < before else []


def _steps(batch: BatchWear, unit: str) -> list[Step]:
    given = batch.given
    design, worst = batch.wear_at_survival(given.survival), max(batch.wear)
    law = (
        Text("Student's law, which allows for the small sample") if given.sampling_allowance else Text("the normal law")
    )
    return [
        Step(
            Text("Wear found"),
            Text(
                "After {age}, {count} values show a mean wear of {mean} with a standard deviation of {sd}.",
                age=figure(given.age, unit, digits=4),
                count=len(batch.wear),
                mean=figure(batch.mean, "mm"),
                sd=figure(batch.sd, "mm"),
            ),
        ),
        Step(
            Text("Spread"),
            Text(
                "By {law}, a share of {survival:g} is worn by {design} or less.",
                law=law,
                survival=given.survival,
                design=figure(design, "mm", digits=4),
            ),
        ),
        Step(
            Text("Life"),
            Text(
                "{age} × ({wear_limit:g} / {design})^(1/{exponent:g}) = {life}. The most worn piece, at "
                "{worst}, reaches the limit after {worst_life}.",
                age=figure(given.age, unit, digits=4),
                wear_limit=given.wear_limit_mm,
                design=figure(design, digits=4),
                exponent=given.growth_exponent,
                life=figure(batch.life_of(design), unit, digits=4),
                worst=figure(worst, "mm"),
                worst_life=figure(batch.life_of(worst), unit, digits=4),
            ),
        ),
    ]


def _charts(batch: BatchWear, start: float, life: float, unit: str) -> list[Chart]:
    span = 1.6 * max(batch.life_of(batch.mean), batch.given.age)
    if not math.isfinite(start + span + life):
        return []
    ages = [span * (step / 60) for step in range(61)]
    sound = Trace(
        name=Text("Not worn out"), x=[start + age for age in ages], y=[100 * batch.reliability(age) for age in ages]
    )
    chart = Chart(
        title=Text("Share of the set not worn out"),
        x_label=Text("Age, {unit}", unit=unit),
        y_label=Text("Share, %"),
        traces=[sound],
        marks=[
            Mark(label=Text("Required share"), at=100 * batch.given.survival),
            Mark(label=Text("Life"), at=life, axis="x"),
        ],
        caption=Text("The share falls to the required one at {life}.", life=figure(life, unit, digits=4)),
    )
    return [chart]
