"""The `pressure-wall` part type, which puts the `vessel` methods together."""

import math
from collections.abc import Sequence

from wearline.sdk import Assessment, Forecast, Lesson, PartType, PointTemplate, Step, Text
from wearline.sdk.trend import Trend, forecast_points, learn_points
from wearline_vessel.wall import display
from wearline_vessel.wall.condition import assess_condition
from wearline_vessel.wall.cycles import assess_cycles
from wearline_vessel.wall.entries import FINDING, PIT_SURVEY, SERVICE_CHANGE, WallHistory
from wearline_vessel.wall.margins import assess_margins, rating_step
from wearline_vessel.wall.parameters import WallParameters
from wearline_vessel.wall.pits import assess_pits
from wearline_vessel.wall.points import TEMPLATE_POINT, Point, for_trend, points_of
from wearline_vessel.wall.thinning import PointLife, life_at, thickness_alarms

_POINTS_WITH_WORKING = 20


class PressureWall(PartType[WallParameters]):
    """One shell, head, pipe or tank course, measured for thickness at any number of points, in mm or in.

    It needs no nameplate data if its points have limits. Otherwise the minimum wall is given once for the part, or
    worked out from its design (vessel.required-thickness); where there are several figures, the greatest counts. An
    element other than a shell is also retired at the loss that its rejection rules allow.

    Each point gets the code's two-point life and inspection date (vessel.wall-thinning) beside a forecast band
    (wear.trend). The latest pit survey (vessel.pitting) and a meter named cycles (vessel.cyclic-life) give further
    lives; cycles run under earlier nameplate data keep their share of the life. The least life governs. Equal readings
    taken close together, far from the minimum, show as "no trend yet" and keep the code's inspection date.

    A limit state overrides every life: a wall at its minimum, a pit at its allowed depth, no cycles left, or findings
    that reject the element (vessel.limit-state). Findings that call for a special study, or lost strength margins
    (vessel.safety-margins), make the part urgent. The condition counts as satisfactory only with findings no older
    than the code's longest external interval, and a reading at every point.

    Valid for thin walls under internal pressure or liquid head, aged by the calendar. The results support an
    authorised inspector's decision and do not replace the governing code.

    Traps: a nozzle or head of another size belongs in a part of its own, since the design and the deepest pit are
    tried against every point. The thinnest reading stands until it is voided or the wall is restored. A flaw stands
    until later findings rule it out or follow a logged repair. A pit at its allowed depth stands until a restore, and
    a smaller survey with shallower pits does not replace a fuller one. The pitting life takes the wall around the
    pits as fixed, and is too long if that wall is thinning too.
    """

    id = "pressure-wall"
    name = "Pressure wall"
    description = "Shells, heads, pipes and tank courses that thin, pit or are cycled."
    parameters = WallParameters
    age_by = "calendar"
    points = (PointTemplate(name=TEMPLATE_POINT, unit="mm", direction="down", shape="steady"),)
    entry_kinds = (FINDING, PIT_SURVEY, SERVICE_CHANGE)

    def assess(self, histories: Sequence[WallHistory]) -> list[Assessment]:
        points = [points_of(history) for history in histories]
        trends = forecast_points(list(map(for_trend, histories, points)))
        return list(map(_assess, histories, points, trends))

    def assess_one(self, history: WallHistory) -> Assessment:
        return self.assess([history])[0]

    def learn(self, groups: Sequence[Sequence[WallHistory]]) -> list[Lesson | None]:
        return learn_points([[for_trend(history, points_of(history)) for history in group] for group in groups])


def _assess(history: WallHistory, points: list[Point], trends: list[Trend]) -> Assessment:
    margins, condition = assess_margins(history.parameters, points), assess_condition(history, points)
    others = [assess_pits(history, points), assess_cycles(history)]
    alarms = [*thickness_alarms(points), *(alarm for one in (condition, *others, margins) for alarm in one.alarms)]
    checks = [*condition.checks, *margins.checks]
    if history.age_unit != "years":
        missing = Text(
            "The inspection codes count in years: let this part age by the calendar, not in {age_unit}.",
            age_unit=history.age_unit,
        )
        return Assessment(forecasts=[Forecast.unknown(Text("Thinning"), missing)], alarms=alarms, checks=checks)

    lives = [life_at(point, trend, history) for point, trend in zip(points, trends, strict=True)]
    worst_first = sorted(lives, key=_urgency)
    ratings = [life.result.rating_thickness_mm if life.result else None for life in lives]
    rating = None if None in ratings else min((wall or 0 for wall in ratings), default=None)
    thinning = [forecast for life in lives for forecast in life.forecasts]
    return Assessment(
        forecasts=[
            *(
                thinning
                or [Forecast.unknown(Text("Thinning"), Text("Add a thickness point, and take a reading at it."))]
            ),
            *(forecast for one in others for forecast in one.forecasts),
        ],
        alarms=alarms,
        checks=checks,
        summary=display.summary(worst_first[0], len(lives)) if lives else "",
        warnings=[
            *(point.warning for point in points if point.warning),
            *(warning for life in lives for warning in life.warnings),
            *(warning for one in (*others, condition, margins) for warning in one.warnings),
        ],
        steps=[
            *margins.steps,
            *_point_steps(worst_first),
            *rating_step(history.parameters, rating),
            *(step for one in others for step in one.steps),
        ],
        tables=[display.table(lives, history)] if lives else [],
        charts=display.charts(points),
    )


def _urgency(life: PointLife) -> tuple[bool, float]:
    governing = life.governing
    return (True, math.inf) if governing is None else (governing.no_trend, governing.planning_age)


def _point_steps(worst_first: list[PointLife]) -> list[Step]:
    steps = [step for life in worst_first[:_POINTS_WITH_WORKING] for step in life.steps]
    if len(worst_first) > _POINTS_WITH_WORKING:
        steps.append(
            Step(Text("The other points"), Text("They have longer lives, worked out in the same way: see the table."))
        )
    return steps
