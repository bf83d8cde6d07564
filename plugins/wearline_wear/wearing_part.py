"""The general part type: anything measured that drifts toward a limit."""

from collections.abc import Sequence

from wearline.sdk import Assessment, History, Lesson, PartType, Text
from wearline.sdk.trend import Trend, forecast_points, learn_points
from wearline_wear.early_estimate import WearingPartParameters, early_estimate


class WearingPart(PartType[WearingPartParameters]):
    """Each point is forecast by wear.trend, from its own readings and those of its siblings, and the point with the
    least planning life governs. A point with no readings takes the ended lives of its siblings, if there are any.

    No nameplate data is needed. If an early estimate is chosen, a point measured only once uses wear.power-law; one
    with no readings and no sibling lives uses that law's coefficient or else strength.wear. These need a length with
    an as-new value, and strength.wear needs an age in running hours.

    Valid for any quantity that drifts toward a limit under much the same duty as before.

    Traps: give each point its as-new value and its shape, and each part its model, so that siblings can help. Log
    every replacement and restore. Several values at one age are averaged, so make each place its own point. The
    least life of several points is no joint probability.
    """

    id = "wearing-part"
    name = "Wearing part"
    description = "Anything measured that drifts toward a limit: a liner, a wall, a clearance, a crack."
    parameters = WearingPartParameters
    needs_limits = True

    def assess(self, histories: Sequence[History[WearingPartParameters]]) -> Sequence[Assessment]:
        return [_assess(*part) for part in zip(histories, forecast_points(histories), strict=True)]

    def learn(self, groups: Sequence[Sequence[History[WearingPartParameters]]]) -> Sequence[Lesson | None]:
        return learn_points(groups)


def _assess(history: History[WearingPartParameters], trends: Sequence[Trend]) -> Assessment:
    if not trends:
        return Assessment.unknown(Text("Add a measuring point with a limit, and take a reading."))
    trends = [early_estimate(history, *point) for point in zip(history.series, trends, strict=True)]
    return Assessment(
        forecasts=[trend.forecast for trend in trends],
        warnings=[warning for trend in trends for warning in trend.warnings],
        steps=[step for trend in trends for step in trend.steps],
    )
