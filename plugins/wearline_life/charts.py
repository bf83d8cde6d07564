"""What the workbench draws for the `life` methods."""

import numpy as np

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, survival_curve, trace
from wearline_life import distribution, fit, residual, table, trend


def _law(given: distribution.DistributionInputs, result: distribution.DistributionOutputs) -> list[Chart]:
    return survival_curve(distribution.distribution, given, "age", result.median_life, Text("Age"))


def _residual(given: residual.ResidualInputs, result: residual.ResidualOutputs) -> list[Chart]:
    return survival_curve(residual.residual, given, "horizon", result.median_residual_life, Text("Further running"))


def _fit(given: fit.FitInputs, result: fit.FitOutputs) -> list[Chart]:
    seen = result.kaplan_meier or []
    traces = [trace(Text("Observed"), (one.age for one in seen), (one.reliability for one in seen), kind="markers")]
    ages = np.linspace(0, max(record.age for record in given.records), 60) * 1.25
    if result.distribution:
        traces.append(trace(Text("Fitted law"), ages, result.distribution.law.sf(ages)))
    if result.cautious_distribution:
        traces.append(
            trace(Text("Cautious law"), ages, result.cautious_distribution.law.sf(ages), kind="dashed", tone="muted")
        )
    caption = Text("A law that suits the records passes through the observed shares.")
    return [
        Chart(
            title=Text("Survival"), x_label=Text("Age"), y_label=Text("Share surviving"), traces=traces, caption=caption
        )
    ]


def _table(given: table.TableInputs, result: table.TableOutputs) -> list[Chart]:
    rates = (row.flow if row.hazard is None else row.hazard for row in result.rows)
    bars = trace(Text("Failure rate"), (row.end for row in result.rows), rates, kind="line+markers")
    caption = Text("A rate that rises with age is wear-out.")
    return [
        Chart(
            title=Text("Failure rate"),
            x_label=Text("End of the interval"),
            y_label=Text("Rate"),
            traces=[bars],
            caption=caption,
        )
    ]


def _failures(given: trend.TrendInputs, result: trend.TrendOutputs) -> list[Chart]:
    ages = sorted(given.failure_ages)
    traces = [
        trace(Text("Failures"), ages, range(1, len(ages) + 1), kind="markers"),
        trace(
            Text("A steady rate"), [0, given.age or max(ages, default=0)], [0, len(ages)], kind="dashed", tone="muted"
        ),
    ]
    caption = Text("Failures that bend upwards from the straight line are coming faster.")
    return [
        Chart(
            title=Text("Failures so far"), x_label=Text("Age"), y_label=Text("Failures"), traces=traces, caption=caption
        )
    ]


CHARTS: dict[str, Drawer] = {
    "life.distribution": _law,
    "life.residual": _residual,
    "life.fit": _fit,
    "life.table": _table,
    "life.trend": _failures,
}
