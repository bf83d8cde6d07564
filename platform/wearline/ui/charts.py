"""Charts as Plotly's JSON. A colour is a token's name, such as `@alarm`, which the page resolves for its theme."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

from wearline import sdk

Json = dict[str, Any]

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "triangle-down")
_MODES = {"line": "lines", "dashed": "lines", "markers": "markers", "line+markers": "lines+markers"}


@dataclass(frozen=True)
class Figure:
    """Draw it with `{% chart figure %}`. Plotly reads markup in labels, so pass people's words through `label`."""

    title: str
    data: Sequence[Json]
    layout: Json = field(default_factory=dict)
    caption: str = ""


def label(text: object) -> str:
    return escape(str(text), quote=False)


def figure_of(chart: sdk.Chart) -> Figure:
    is_log = {"x": chart.x_log, "y": chart.y_log}
    marks = [_mark(mark, is_log[mark.axis]) for mark in chart.marks if mark.at > 0 or not is_log[mark.axis]]
    named = any(isinstance(x, str) for trace in chart.traces for x in trace.x)
    layout = {
        "xaxis": _axis(chart.x_label, "category" if named else "log" if chart.x_log else "linear"),
        "yaxis": _axis(chart.y_label, "log" if chart.y_log else "linear"),
        "shapes": [shape for shape, _note in marks],
        "annotations": [note for _shape, note in marks],
        "showlegend": len(chart.traces) > 1,
    }
    plain = [trace for trace in chart.traces if trace.tone == "normal"]
    data = [_trace(trace, plain.index(trace) if trace in plain else 0) for trace in chart.traces]
    return Figure(chart.title, data, layout, chart.caption)


def rule(text: str, at: object, tone: str, axis: str = "y") -> tuple[Json, Json]:
    """The shape and the annotation of a labelled line across a chart."""
    across = "x" if axis == "y" else "y"
    line = {"color": f"@{tone}", "width": 1.25, "dash": "dot" if tone == "muted" else "dash"}
    shape = {"type": "line", f"{axis}0": at, f"{axis}1": at, f"{across}0": 0, f"{across}1": 1, "line": line}
    note = {"text": label(text), axis: at, across: 0 if axis == "y" else 1, "font": {"color": f"@{tone}", "size": 12}}
    anchors = {"showarrow": False, "xanchor": "left", "yanchor": "bottom" if axis == "y" else "top"}
    return shape | {f"{across}ref": "paper"}, note | anchors | {f"{across}ref": "paper"}


def _axis(title: str, kind: str) -> Json:
    """Plotly raises an exponent with an inline style, which our policy forbids, so large numbers read 1e+7."""
    return {"title": {"text": label(title)}, "type": kind, "exponentformat": "e", "minexponent": 6}


def _trace(trace: sdk.Trace, place: int) -> Json:
    colour = f"@series-{place % 4}" if trace.tone == "normal" else f"@{trace.tone}"
    common = {"name": label(trace.name), "x": [label(x) if isinstance(x, str) else x for x in trace.x], "y": trace.y}
    if trace.kind == "bars":
        return common | {"type": "bar", "marker": {"color": colour}}
    return common | {
        "mode": _MODES[trace.kind],
        "line": {"color": colour, "width": 1.75, "dash": "dash" if trace.kind == "dashed" else "solid"},
        "marker": {"color": colour, "size": 7, "symbol": _SYMBOLS[place % len(_SYMBOLS)]},
    }


def _mark(mark: sdk.Mark, on_log_axis: bool) -> tuple[Json, Json]:
    shape, note = rule(mark.label, mark.at, mark.tone, mark.axis)
    if mark.axis == "x" and mark.to is None:  # Upright, so that the labels of close lines stay apart.
        note["textangle"] = -90
    if on_log_axis:  # Plotly places notes, though not shapes, by the logarithm.
        note[mark.axis] = math.log10(mark.at)
    if mark.to is not None:
        zone = {"type": "rect", f"{mark.axis}1": mark.to, "fillcolor": f"@{mark.tone}", "opacity": 0.09}
        shape |= zone | {"line": {"width": 0}, "layer": "below"}
    return shape, note
