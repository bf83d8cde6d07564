"""Whether and when it pays to replace an ageing part."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from wearline.sdk import Chart, Mark, Step, Text, Trace, figure, per
from wearline.sdk.distributions import Survivor
from wearline_life._fields import counted
from wearline_life.ageing_part.lesson import Records
from wearline_life.ageing_part.parameters import AgeingParameters
from wearline_life.replacement_age import cheapest_age, cost_rates, why_not

_TITLE = Text("Cheapest replacement age")


@dataclass(frozen=True)
class Advice:
    step: Step
    age: float | None = None
    """In rated running; None if no planned replacement is advised."""
    chart: Chart | None = None


def advise(new: Survivor, parameters: AgeingParameters, records: Records | None, pace: float, unit: str) -> Advice:
    """`new` is a new part's life in rated running, of which this duty uses `pace` in each unit of age."""
    logged = records.costs if records else [(0.0, 0.0)] * 2
    planned, failure = parameters.planned_cost or logged[0][0], parameters.failure_cost or logged[1][0]
    if not (planned and failure):
        missing = Text(" and of ").join(
            name for name, cost in ((Text("a planned replacement"), planned), (Text("a failure"), failure)) if not cost
        )
        return Advice(
            Step(
                _TITLE,
                Text("It cannot be estimated yet: give the cost of {missing}, here or in the log.", missing=missing),
            )
        )
    sources = [
        Text("as given") if given else Text("the mean of {counted} in the log", counted=counted(count, "replacement"))
        for given, (_, count) in zip((parameters.planned_cost, parameters.failure_cost), logged, strict=True)
    ]
    costs = Text(
        "A planned change costs {planned} ({sources}), and a failure {failure} ({sources2}).",
        planned=figure(planned),
        sources=sources[0],
        failure=figure(failure),
        sources2=sources[1],
    )
    if parameters.failure_cost is None:
        costs += Text(" The log may leave out lost output, which would call for an earlier change.")
    best = cheapest_age(new, planned, failure)
    if best.age is None:
        return Advice(Step(_TITLE, Text("{costs} {why_not}", costs=costs, why_not=why_not(planned, failure))))
    text = Text(
        "{costs} At this duty, replacing every {age} costs {cost_rate}, which is {saving} less than running "
        "to failure. Do not let cost set the age if a failure can hurt someone.",
        costs=costs,
        age=figure(best.age / pace, unit),
        cost_rate=figure(best.cost_rate * pace, per(unit)),
        saving=figure(100 * best.saving, "%", digits=2),
    )
    return Advice(Step(_TITLE, text), best.age, _cost_chart(new, planned, failure, pace, unit))


@lru_cache(maxsize=256)
def _cost_chart(new: Survivor, planned: float, failure: float, pace: float, unit: str) -> Chart | None:
    best = cheapest_age(new, planned, failure)
    age, unplanned = best.age or 0.0, best.run_to_failure_cost_rate * pace
    with np.errstate(all="ignore"):
        ages = age * np.linspace(0.05, 3, 60)
        x, y = (ages / pace)[5:], cost_rates(new, ages, planned, failure)[5:] * pace
    if not (np.isfinite([x, y]).all() and math.isfinite(unplanned)):
        return None
    return Chart(
        title=Text("Cost against replacement age"),
        x_label=Text("Age at planned replacement ({unit})", unit=unit),
        y_label=Text("Cost {per}", per=per(unit)),
        traces=[Trace(name=Text("Planned replacement"), x=x.tolist(), y=y.tolist())],
        marks=[Mark(label=Text("Cheapest"), at=age / pace, axis="x"), Mark(label=Text("Run to failure"), at=unplanned)],
        caption=Text("The long-run cost is least if each part is replaced at {age}.", age=figure(age / pace, unit)),
    )
