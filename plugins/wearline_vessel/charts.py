"""What the workbench draws for the `vessel` methods."""

from datetime import date

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, marks, trace
from wearline_vessel.wall_thinning import ThinningInputs, ThinningOutputs


def _year(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 366


def _thinning(given: ThinningInputs, result: ThinningOutputs) -> list[Chart]:
    readings = sorted(given.readings, key=lambda one: one.date)
    years, walls = [_year(one.date) for one in readings], [one.thickness_mm for one in readings]
    traces = [trace(Text("Readings"), years, walls, kind="markers")]
    if result.remaining_life_years and readings:
        ends = [years[-1], years[-1] + result.remaining_life_years]
        traces.append(
            trace(Text("At the governing rate"), ends, [result.thickness_mm, given.minimum_thickness_mm], kind="dashed")
        )
    least = marks((Text("Minimum thickness"), given.minimum_thickness_mm), tone="alarm")
    caption = Text("The wall is retired where the line from its last reading meets the minimum.")
    return [
        Chart(
            title=Text("Wall thickness"),
            x_label=Text("Year"),
            y_label="mm",
            traces=traces,
            marks=least,
            caption=caption,
        )
    ]


CHARTS: dict[str, Drawer] = {"vessel.wall-thinning": _thinning}
