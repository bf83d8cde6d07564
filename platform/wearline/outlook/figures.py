"""The charts of the outlook and the track record."""

from collections.abc import Sequence
from datetime import date

from django.conf import settings
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.outlook.plans import Month
from wearline.outlook.track.backtests import BacktestForecast
from wearline.outlook.track.scoring import Score
from wearline.ui.charts import Figure, Json, figure_of, label, rule


def by_month(months: Sequence[Month]) -> Figure:
    """Of cost, or of parts where no cost is known."""
    has_costs = any(month.cost.mean for month in months)
    bands = [month.cost if has_costs else month.parts for month in months]
    bars = {
        "type": "bar",
        "x": [date_format(month.starts, "M Y") for month in months],
        "y": [band.mean for band in bands],
        "marker": {"color": "@series-1"},
        "hovertemplate": "%{x}: %{y:,.3r}<extra></extra>",
        "error_y": _whiskers([(band.low, band.mean, band.high) for band in bands]),
    }
    unit = label(settings.CURRENCY) if has_costs else _("Parts")
    layout = {"xaxis": {"type": "category", "nticks": 4, "tickangle": 0}, "yaxis": {"title": {"text": unit}}}
    return Figure("", [bars], layout, _("What is expected in each month; the whiskers run from 10 to 90 percent."))


def calibration(score: Score) -> Figure:
    promised = [100 * level for level in sdk.PROBABILITIES]
    happened = [None if share is None else round(100 * share, 1) for share in score.ended_by]
    chart = sdk.Chart(
        title="",
        x_label=_("Chance forecast, %"),
        y_label=_("Share that had ended, %"),
        traces=[
            sdk.Trace(name=_("What happened"), x=promised, y=happened, kind="line+markers"),
            sdk.Trace(name=_("A perfect forecast"), x=[0, 100], y=[0, 100], kind="dashed", tone="muted"),
        ],
        caption=_("Above the dashed line, parts ended sooner than forecast; below it, they lasted longer."),
    )
    return figure_of(chart)


def movement(backtests: Sequence[BacktestForecast], ended: tuple[str, date] | None = None) -> Figure:
    """The forecast's dates against the day on which it was made. A band with no end is drawn from its median."""
    banded = [
        (backtest.day, backtest.p10, backtest.p50, backtest.p90 or backtest.p50)
        for backtest in backtests
        if backtest.p10 and backtest.p50
    ]
    days = [backtest.day.isoformat() for backtest in backtests]
    planned = {
        "name": _("Plan for"),
        "x": days,
        "y": [_iso(backtest.due) for backtest in backtests],
        "mode": "lines+markers",
    }
    data: list[Json] = [planned | {"line": {"color": "@normal", "width": 1.75}}]
    if banded:
        x = [day.isoformat() for day, *_band in banded]
        outline = [_iso(one[1]) for one in banded] + [_iso(one[3]) for one in reversed(banded)]
        band = {"fill": "toself", "fillcolor": "@band", "line": {"width": 0}, "mode": "lines", "hoverinfo": "skip"}
        median = {"mode": "lines", "line": {"color": "@normal", "width": 1.5, "dash": "dash"}}
        data += [
            band | {"name": _("10–90 % band"), "x": x + x[::-1], "y": outline},
            median | {"name": _("Most likely"), "x": x, "y": [_iso(one[2]) for one in banded]},
        ]
    layout: Json = {
        "xaxis": {"type": "date", "title": {"text": _("Forecast made on")}},
        "yaxis": {"type": "date", "title": {"text": _("End of life")}, "range": _span(backtests, ended)},
    }
    if ended:
        shape, note = rule(ended[0], ended[1].isoformat(), "alarm")
        layout |= {"shapes": [shape], "annotations": [note]}
    return Figure("", data, layout, _("A falling line means that the end was coming sooner than had been thought."))


def _span(backtests: Sequence[BacktestForecast], ended: tuple[str, date] | None) -> list[str]:
    """Far tails of early forecasts are cut off, or the later ones would shrink to a line."""
    last = backtests[-1]
    days = [day.toordinal() for backtest in backtests for day in (backtest.due, backtest.p10) if day]
    days += [day.toordinal() for day in (last.p50, ended and ended[1]) if day]
    first, tops = min(days, default=last.day.toordinal()), [day.toordinal() for one in backtests if (day := one.p90)]
    reach = max(days, default=first)
    top = max(reach, min(max(tops, default=reach), reach + 2 * (reach - backtests[0].day.toordinal())))
    room = (top - first) // 12 + 7
    return [date.fromordinal(day).isoformat() for day in (first - room, top + room)]


def _whiskers(bands: Sequence[tuple[float, float, float]]) -> Json:
    return {
        "array": [max(high - mean, 0) for _low, mean, high in bands],
        "arrayminus": [max(mean - low, 0) for low, mean, _high in bands],
        "color": "@normal",
        "thickness": 1.25,
    }


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None
