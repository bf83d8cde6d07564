"""The worked examples and charts of the built-in calculators. It is private: no part type may use it."""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.resources import files
from typing import Any

import numpy as np

from wearline.maths.distributions import Law, Normal
from wearline.maths.sn_curve import Curve
from wearline.sdk._charts import Chart, Mark, Trace
from wearline.sdk._method import Method
from wearline.sdk._schema import Inputs, Refusal
from wearline.sdk._text import Text, declared

Drawer = Callable[[Any, Any], Sequence[Chart]]

MOST_BARS = 30


def illustrated(
    package: str, methods: Iterable[Method[Any, Any]], charts: Mapping[str, Drawer] | None = None
) -> list[Method[Any, Any]]:
    """The methods with their cases from the package's `examples.json`, and with their `charts`, by id."""
    examples = json.loads((files(package) / "examples.json").read_text(encoding="utf-8"))
    return [one.illustrated(examples=examples[one.id], charts=(charts or {}).get(one.id)) for one in methods]


def trace(name: str, x: Iterable[Any], y: Iterable[float | None], **style: Any) -> Trace:
    """Leaves out the points that have no finite place."""
    points = [(a if isinstance(a, str) else float(a), float(b)) for a, b in zip(x, y, strict=True) if b is not None]
    kept = [(a, b) for a, b in points if math.isfinite(b) and (isinstance(a, str) or math.isfinite(a))]
    return Trace(name=name, x=[a for a, _b in kept], y=[b for _a, b in kept], **style)


def marks(*lines: tuple[str, float | None], **style: Any) -> list[Mark]:
    return [Mark(label=label, at=at, **style) for label, at in lines if at is not None and math.isfinite(at)]


def ranking(title: str, y_label: str, values: Iterable[tuple[str, float | None]] | None) -> list[Chart]:
    """Bars from the greatest down."""
    ranked = sorted(((name, value) for name, value in values or () if value is not None), key=lambda pair: -pair[1])
    if not ranked:
        return []
    names, heights = zip(*ranked[:MOST_BARS], strict=True)
    bars = trace(y_label, names, heights, kind="bars")
    return [
        Chart(
            title=title,
            x_label="",
            y_label=y_label,
            traces=[bars],
            caption=Text("The greatest is {names}.", names=names[0]),
        )
    ]


def overlap(
    load: Law, strength: Law, x_label: str, words: tuple[str, str] = (Text("Stress"), Text("Strength"))
) -> Chart:
    scores = np.linspace(-4, 4, 81)
    curves = [(name, law, law.at_score(scores)) for name, law in zip(words, (load, strength), strict=True)]
    return Chart(
        title=Text("{load} against {strength:lower}", load=words[0], strength=words[1]),
        x_label=x_label,
        y_label=Text("Probability density"),
        traces=[trace(name, at, law.pdf(at)) for name, law, at in curves],
        caption=Text(
            "Failure is possible where the two curves overlap: the further apart they stand, the safer the part."
        ),
    )


def margin(safety_factor: float | None, strength_cv: float | None, stress_cv: float | None) -> list[Chart]:
    """Two normal curves, from the ratio of their means and the scatter of each."""
    if not (safety_factor and strength_cv and stress_cv) or not 0 < safety_factor * strength_cv < math.inf:
        return []
    laws = Normal(1.0, stress_cv), Normal(safety_factor, safety_factor * strength_cv)
    return [overlap(*laws, Text("As a multiple of the mean stress"))]


def sweep(method: Method[Any, Any], given: Inputs, name: str, values: Iterable[float], output: str) -> Trace:
    """One output of the method as one input takes each of `values`."""
    inputs, points = given.model_dump(exclude_unset=True), {}
    for value in map(float, values):
        try:
            points[value] = getattr(method(method.inputs.parse(inputs | {name: value})), output)
        except Refusal:
            continue
    return trace(
        declared(method.inputs.__module__.partition(".")[0], output.replace("_", " ").capitalize()),
        points,
        points.values(),
    )


def survival_curve(method: Method[Any, Any], given: Inputs, name: str, life: float | None, x_label: str) -> list[Chart]:
    """Reliability against the input `name`, to well past `life`."""
    asked = getattr(given, name)
    end = max(3 * life if life and math.isfinite(life) else 0, 1.5 * (asked or 0))
    if not 0 < end < math.inf:
        return []
    curve = sweep(method, given, name, np.linspace(end / 1000, end, 40), "reliability")
    lines = marks((Text("Asked about"), asked or None), axis="x")
    lines += marks((Text("Required"), getattr(given, "survival", None)))
    caption = Text("The chance of no failure falls as the running grows.")
    chart = Chart(
        title=Text("Reliability"),
        x_label=x_label,
        y_label=Text("Reliability"),
        traces=[curve],
        marks=lines,
        caption=caption,
    )
    return [chart] if curve.x else []


def sn_chart(curve: Curve, limit_mpa: float, points: Trace, *more: Trace) -> Chart:
    """The fatigue curve, over the cycles that `points` and its knee span."""
    counts = [float(x) for x in points.x if float(x) > 0]
    first, last = min(curve.knee_cycles / 100, *counts, math.inf), max(curve.knee_cycles * 10, *counts, 0)
    cycles = sorted({first, curve.knee_cycles, last})
    line = trace(Text("Median curve"), cycles, (limit_mpa * curve.life_factor(count) for count in cycles))
    return Chart(
        title=Text("S-N curve"),
        x_label=Text("Cycles"),
        y_label=Text("Stress amplitude, MPa"),
        traces=[line, points, *more],
        x_log=True,
        y_log=True,
        caption=Text("The cycles that the material bears at each amplitude. Both scales are logarithmic."),
    )
