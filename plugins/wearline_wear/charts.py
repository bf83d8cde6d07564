"""What the workbench draws for the `wear` methods."""

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, marks, trace
from wearline_wear.trend import TrendInputs, TrendOutputs


def _trend(given: TrendInputs, result: TrendOutputs) -> list[Chart]:
    now = max(given.ages, default=0)
    lives = (result.residual_life_p10, result.residual_life_p50, result.residual_life_p90)
    ends = [now + life for life in lives if life is not None]
    traces = [
        trace(Text("Readings"), given.ages, given.values, kind="markers"),
        trace(Text("Reaches the limit: 10, 50 and 90 %"), ends, [given.limit] * len(ends), kind="line+markers"),
    ]
    limit = marks((Text("Limit"), given.limit), tone="alarm")
    caption = Text("The readings, and the ages by which the limit is reached with a chance of 10, 50 and 90 %.")
    return [
        Chart(
            title=Text("Forecast"),
            x_label=Text("Age"),
            y_label=Text("Reading"),
            traces=traces,
            marks=limit,
            caption=caption,
        )
    ]


CHARTS: dict[str, Drawer] = {"wear.trend": _trend}
