"""Failures that recur: whether they come faster, and how many a like machine has by each age."""

import numpy as np

from wearline.sdk import Chart, Log, Measure, Report, Siblings, Text, Trace, figure
from wearline_life import fleet_failures
from wearline_life._fields import counted
from wearline_life.lives import thinned
from wearline_life.trend import MAX_FAILURES, TrendInputs, TrendOutputs, trend

_VERDICTS = {
    "worsening": Text("Yes: failures are coming more often."),
    "improving": Text("No: failures are coming less often."),
    "none": Text("No change has been shown."),
}
_FIRST_MOMENT_H = 1 / 60
"""The power law has no room for a failure at the very start."""


def trend_report(log: Log) -> Report:
    if not log.in_full:
        return Report()
    ages = [max(stop.running_h, _FIRST_MOMENT_H) for stop in log.failures]
    if len(ages) < 3 or ages[-1] - ages[0] < _FIRST_MOMENT_H:
        needed = Text("It cannot be estimated yet: that needs 3 failures, with running between them.")
        return Report(
            summary=Text("{needed} This period has {counted}.", needed=needed, counted=counted(len(ages), "failure"))
        )
    if len(ages) > MAX_FAILURES:
        return Report(
            summary=Text(
                "The test takes at most {max_failures:,} failures. Choose a shorter period.", max_failures=MAX_FAILURES
            )
        )
    running = max(log.operating_h, *ages)
    result = trend(TrendInputs(failure_ages=ages, age=running))
    measures = [
        Measure(key="trend_p_value", name=Text("p of Laplace's test"), value=result.p_value, digits=2),
        Measure(key="trend_shape", name=Text("Power-law shape"), value=result.shape, digits=3),
    ]
    summary = _VERDICTS[result.trend]
    if result.trend != "none":
        now, before = figure(result.current_mtbf, "h"), figure(result.cumulative_mtbf, "h")
        summary += Text(
            " By the trend, the MTBF at the end of this period is {now}; over all of it, it was {before}.",
            now=now,
            before=before,
        )
    return Report(summary=summary, measures=measures, warnings=result.warnings, charts=[_chart(ages, running, result)])


def _chart(ages: list[float], running: float, result: TrendOutputs) -> Chart:
    x, y = thinned(np.array([ages, range(1, len(ages) + 1)], dtype=float), 300).tolist()
    traces = [
        Trace(name=Text("Failures"), x=x, y=y, kind="markers"),
        Trace(name=Text("A steady rate"), x=[0.0, running], y=[0, len(ages)], kind="dashed", tone="muted"),
    ]
    if result.trend != "none":
        shares = np.linspace(0, 1, 40)
        expected = len(ages) * shares**result.shape
        traces.append(Trace(name=Text("Power law"), x=(running * shares).tolist(), y=expected.tolist()))
    return Chart(
        title=Text("Failures so far"),
        x_label=Text("Operating time in the period (h)"),
        y_label=Text("Failures"),
        traces=traces,
        caption=Text(
            "At a steady rate the failures follow the straight line. If they bend upwards, they are coming faster."
        ),
    )


def are_repaired(log: Log) -> bool:
    """Whether some failures in these lives were mended, and so did not end one."""
    logged = sum(repair.kind == "failure" for life in log.lives for repair in life.repairs)
    return logged > sum(life.ended == "failure" for life in log.lives)


def fleet_report(log: Log) -> Report:
    lesson = fleet_failures.teach(log.lives) if are_repaired(log) else None
    if lesson is None:
        return Report()
    unit = log.lives[0].age_unit
    traces, tables = fleet_failures.shown(Siblings(shared=lesson.shared), unit)
    age, mean = lesson.shared["curve"][:, -1].tolist()
    return Report(
        summary=Text(
            "By the age of {age}, each has had {mean:.2f} failures on average.",
            age=figure(age, unit, digits=4),
            mean=mean,
        ),
        measures=[Measure(key="mean_failures", name=Text("Mean failures by then"), value=mean, digits=5)],
        tables=tables,
        charts=[
            Chart(
                title=Text("Mean failures by age"),
                x_label=Text("Age ({unit})", unit=unit),
                y_label=Text("Failures per machine"),
                traces=traces,
                caption=Text(
                    "Nelson's estimate, from the whole log. A line that bends upwards shows that they wear out."
                ),
            )
        ],
    )
