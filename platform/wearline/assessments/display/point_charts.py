"""A point's readings, limit and forecast band."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from wearline import sdk
from wearline.assessments.engine.status_rules import limit_of
from wearline.assessments.history.lives import Life
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.core import plant_time
from wearline.plant.models import Asset
from wearline.plant.models.assets import CALENDAR
from wearline.registry.host import shared_host
from wearline.sdk import Text
from wearline.sdk._figures import written_unit
from wearline.ui.charts import Figure, Json, label, rule

_MOST_EARLIER_LIVES = 8


@dataclass(frozen=True)
class PartHistory:
    """A part's lives with their histories, oldest first, for showing. No plugin is asked anything."""

    lives: list[Life]
    histories: list[sdk.History[Any]]

    @classmethod
    def of(cls, part: Asset) -> "PartHistory":
        part_batch = PartBatch([part.pk], AsOf.present(), shared_host().catalogue)
        lives = part_batch.lives[part.pk]
        return cls(lives, [part_batch.build_history(life).history for life in lives])


def band_of(point: str, answer: sdk.Assessment) -> sdk.Forecast | None:
    """The forecast to draw at a point: its distribution, else its single central figure."""
    own = [one for one in answer.forecasts if one.point == point]
    return next((one for basis in ("distribution", "median") for one in own if one.basis == basis), None)


def level_text(series: sdk.Series, level: float | None) -> str:
    """A level that somebody gave keeps its digits; one that was worked out does not deserve them."""
    is_given = level in (series.limit, series.initial, series.warning_level)
    return "" if level is None else sdk.figure(level, series.unit, digits=9 if is_given else 4)


def point_chart(part_history: PartHistory, series: sdk.Series, answer: sdk.Assessment) -> Figure:
    """Against the date for a part that ages by the calendar, else against its meter."""
    life, history = part_history.lives[-1], part_history.histories[-1]
    by_date = life.age_by == CALENDAR or life.clock is None

    def x(age: float) -> float | str:
        return plant_time.day_at(life.start + (age - life.start_age) * plant_time.YEAR).isoformat() if by_date else age

    limit, band = limit_of(series, answer), band_of(series.point, answer)
    data = [] if by_date else _earlier_lives(part_history.histories[-_MOST_EARLIER_LIVES - 1 : -1], series.point)
    start = _start(series)
    if band and limit is not None and start and not series.has_reached(limit) and not band.no_trend:
        data += _wedge(band, start, limit, history.age, x)
    readings = {"name": _("Readings"), "x": [x(age) for age in series.ages], "y": series.values, "mode": "markers"}
    data.append(readings | {"marker": {"color": "@normal", "size": 8 if len(series.ages) < 60 else 4}})
    levels = [
        (_("Limit"), limit, "alarm"),
        (_("Warning"), series.warning_level, "caution"),
        (_("As new"), series.initial, "muted"),
    ]
    rules = [rule(f"{name} {level_text(series, at)}", at, tone) for name, at, tone in levels if at is not None]
    if series.initial is not None:  # The first readings lie on this line, at its left end.
        rules[-1][1].update(x=1, xanchor="right")
    if not life.ended:
        rules.append(rule(_("Today"), x(history.age), "muted", "x"))
        rules[-1][1].update(y=0, yanchor="bottom")
    layout = {
        "xaxis": {"type": "date"} if by_date else {"title": {"text": label(_("Age, %s") % history.age_unit)}},
        "yaxis": {
            "title": {"text": label(written_unit(series.unit))},
            "range": _range(data, [at for _name, at, _tone in levels]),
        },
        "shapes": [shape for shape, _note in rules],
        "annotations": [note for _shape, note in rules],
        "showlegend": len(data) > 1,
    }
    caption = _(
        "The band runs from the last reading to the 10 % and 90 % lives at the limit; the path there may curve."
    )
    return Figure(
        Text("{name:capital}", name=series.point),
        data,
        layout,
        caption if any("fill" in trace for trace in data) else "",
    )


def _start(series: sdk.Series) -> tuple[float, float] | None:
    if series.values:
        return series.ages[-1], sum(series.latest) / len(series.latest)
    return None if series.initial is None else (series.start_age, series.initial)


def _wedge(band: sdk.Forecast, start: tuple[float, float], limit: float, now: float, x: Any) -> list[Json]:
    age, level = start
    early, middle, late = (max(age, band.age_at(p) or band.ages[0]) for p in (0.1, 0.5, 0.9))
    # Far tails are cut off, or the readings would shrink to a corner.
    reach = max(2 * now, age + 1.6 * (middle - age) if middle < 8 * now else 1.2 * early if early < 8 * now else 0)
    edge = min(late, reach or early, age + 500 if isinstance(x(age), str) else math.inf)
    if math.isinf(edge) or edge <= age:
        return []

    def end(life: float) -> tuple[float, float]:
        return (life, limit) if life <= edge else (edge, level + (limit - level) * (edge - age) / (life - age))

    corners = [start, end(early), *([(edge, limit)] if early <= edge else []), end(late), start]
    outline: Json = {"x": [x(at) for at, _y in corners], "y": [y for _at, y in corners], "line": {"width": 0}}
    median: Json = {"x": [x(age), x(end(middle)[0])], "y": [level, end(middle)[1]]}
    outline |= {"name": _("10–90 % band"), "mode": "lines", "fill": "toself", "fillcolor": "@band", "hoverinfo": "skip"}
    median |= {"name": _("Most likely"), "mode": "lines", "line": {"color": "@normal", "width": 1.5, "dash": "dash"}}
    return [outline, median] if band.basis == "distribution" else [median]


def _earlier_lives(histories: Sequence[sdk.History[Any]], point: str) -> list[Json]:
    paths = [series for history in histories if (series := history.point(point)) and series.values]
    xs, ys = ([v for one in paths for v in (*getattr(one, name), None)] for name in ("ages", "values"))
    look = {"mode": "lines", "line": {"color": "@muted", "width": 1}, "opacity": 0.45}
    return [{"name": _("Earlier lives"), "x": xs, "y": ys} | look] if paths else []


def _range(data: Sequence[Json], levels: Sequence[float | None]) -> list[float] | None:
    values = [value for value in (*levels, *(y for trace in data for y in trace["y"])) if value is not None]
    if not values or min(values) == max(values):
        return None
    room = (max(values) - min(values)) * 0.12
    return [min(values) - room, max(values) + room]
