"""The general part type: anything measured that drifts toward a limit."""

from collections.abc import Sequence

from wearline.sdk import Assessment, History, Inputs, Lesson, PartType
from wearline.sdk.trend import Trend, forecast_points, learn_points


class WearingPart(PartType[Inputs]):
    """Each point is forecast from its own readings and its siblings', and the least planning life governs."""

    id = "wearing-part"
    name = "Wearing part"
    description = "Anything measured that drifts toward a limit: a liner, a wall, a clearance, a crack."
    parameters = Inputs
    needs_limits = True

    def assess(self, histories: Sequence[History[Inputs]]) -> Sequence[Assessment]:
        return [_assessment(trends) for trends in forecast_points(histories)]

    def learn(self, groups: Sequence[Sequence[History[Inputs]]]) -> Sequence[Lesson | None]:
        return learn_points(groups)


def _assessment(trends: Sequence[Trend]) -> Assessment:
    if not trends:
        return Assessment.unknown("Add a measuring point with a limit, and take a reading.")
    return Assessment(
        forecasts=[trend.forecast for trend in trends],
        warnings=[warning for trend in trends for warning in trend.warnings],
        steps=[step for trend in trends for step in trend.steps],
    )
