"""The life that the pit surveys leave."""

from wearline.sdk import Alarm, Assessment, Entry, Forecast, Refusal, Step, Text, figure, reaches
from wearline_vessel.pitting import PittingInputs, PittingOutputs, pitting
from wearline_vessel.wall.entries import PIT_SURVEY, SERVICE_CHANGE, PitSurvey, WallHistory, latest, standing_surveys
from wearline_vessel.wall.points import Point, thinnest_of

_NAME = Text("Pitting")


def assess_pits(history: WallHistory, points: list[Point]) -> Assessment:
    surveys = standing_surveys(history)
    if not surveys:
        set_aside = Text(
            "The last pit survey is set aside, as the wall was restored after it. Survey any pits that remain."
        )
        return Assessment(warnings=[set_aside] if latest(history, PIT_SURVEY) else [])
    answers = [(entry, _assess_survey(entry, history, thinnest_of(points))) for entry in surveys]
    usable = [(entry, answer) for entry, answer in answers if answer.governing]
    counted = [
        answer for entry, answer in usable if answer.alarms or not any(_replaces(later, entry) for later, _ in usable)
    ]
    worst = min(counted, key=lambda one: (not one.alarms, one.forecasts[0].planning_age), default=Assessment())
    if worst.alarms:
        return worst
    gaps = [answer for entry, answer in answers if entry.date == surveys[-1].date and not answer.governing]
    if any(change.date > surveys[-1].date for change in latest(history, SERVICE_CHANGE)):
        gaps = [_unknown(Text("The service has changed since the last pit survey: survey the pits again."))]
    return Assessment.merge([*gaps[:1], worst])


def _replaces(later: Entry, earlier: Entry) -> bool:
    """Pits do not heal, so a smaller survey that finds shallower ones has only missed the worst."""

    def area(survey: PitSurvey) -> float:
        return survey.patch_area_m2 * (len(survey.pit_depths_mm) + survey.patches_without_pits)

    is_as_deep = max(later.fields.pit_depths_mm) >= max(earlier.fields.pit_depths_mm)
    return later.date > earlier.date and (is_as_deep or reaches(area(later.fields), area(earlier.fields)))


def _assess_survey(entry: Entry, history: WallHistory, thinnest: float | None) -> Assessment:
    survey: PitSurvey = entry.fields
    wall = survey.thickness_mm or thinnest
    if wall is None:
        return _unknown(Text("The pit survey needs the wall around the pits, or a thickness reading."))
    deepest, ligament = max(survey.pit_depths_mm), history.parameters.minimum_ligament_mm
    if reaches(deepest, wall - ligament):
        reason = Text(
            "A pit {deepest} deep, found on {date:short}, has reached the depth allowed in a wall of {wall}.",
            deepest=figure(deepest, "mm"),
            date=entry.date,
            wall=figure(wall, "mm"),
        )
        spent = Forecast.safe(_NAME, entry.age, measured_at=entry.age)
        return Assessment(forecasts=[spent], alarms=[Alarm("at-limit", reason)])
    return _extrapolate(entry, history, wall)


def _extrapolate(entry: Entry, history: WallHistory, wall: float) -> Assessment:
    survey: PitSurvey = entry.fields
    total_area = history.parameters.total_area_m2
    if total_area is None:
        return _unknown(
            Text("Give the part its total area, so that the pit survey can be extended to the whole surface.")
        )
    growing_for = survey.age_years or entry.age - _growth_start(entry, history)
    if growing_for <= 0:
        return _unknown(Text("The pit survey needs the time for which the pits had been growing."))
    pitted_share = len(survey.pit_depths_mm) / (len(survey.pit_depths_mm) + survey.patches_without_pits)
    try:
        given = history.parameters.inputs_for(
            PittingInputs,
            pit_depths_mm=survey.pit_depths_mm,
            patch_area_m2=survey.patch_area_m2,
            total_area_m2=total_area * pitted_share,
            thickness_mm=wall,
            age_years=growing_for,
        )
        result = pitting(given)
    except Refusal as refusal:
        return _unknown(
            Text("The pit survey of {date:short} cannot be used. {refusal}.", date=entry.date, refusal=refusal)
        )
    return Assessment(
        forecasts=[Forecast.safe(_NAME, entry.age + (result.residual_life_years or 0), measured_at=entry.age)],
        warnings=[Text("{name}: {warning}", name=_NAME, warning=warning) for warning in result.warnings],
        steps=[
            Step(
                Text("{name}, from the survey of {date:short}", name=_NAME, date=entry.date),
                _working(given, result, growing_for),
            )
        ],
    )


def _growth_start(survey: Entry, history: WallHistory) -> float:
    """The latest age at which the pits may have begun: a shorter time means faster growth."""
    changes = (entry for entry in history.entries if entry.kind == SERVICE_CHANGE.id)
    restores = (repair for repair in history.repairs if repair.action == "restore" and not repair.beneath)
    starts = [entry.age for entry in changes] + [repair.age for repair in restores]
    return max((age for age in starts if age < survey.age), default=0.0)


def _unknown(missing: str) -> Assessment:
    return Assessment(forecasts=[Forecast.unknown(_NAME, missing)])


def _working(given: PittingInputs, result: PittingOutputs, growing_for: float) -> str:
    law, allowed = result.patch_distribution, given.thickness_mm - given.minimum_ligament_mm
    return Text(
        "The deepest pits of {count} patches, up to {pit_depths}, fit a Gumbel law with location {location} "
        "and scale {scale}. Over {area_ratio} patches, the chance is {survival} that none is deeper than "
        "{survival2}; allowing for the small sample, {design_depth}. That took {growing_for}, so with a "
        "growth exponent of {exponent} the allowed {allowed} is reached {residual_life} after the survey.",
        count=len(given.pit_depths_mm),
        pit_depths=figure(max(given.pit_depths_mm), "mm"),
        location=figure(law.location, "mm"),
        scale=figure(law.scale, "mm"),
        area_ratio=figure(result.area_ratio),
        survival=figure(100 * given.survival, "%", digits=6),
        survival2=figure(result.depth_at_survival_mm, "mm"),
        design_depth=figure(result.design_depth_mm, "mm"),
        growing_for=figure(growing_for, "years"),
        exponent=figure(given.growth_exponent),
        allowed=figure(allowed, "mm"),
        residual_life=figure(result.residual_life_years or 0, "years"),
    )
