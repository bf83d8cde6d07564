"""What the workbench draws for the `life` methods."""

import numpy as np

from wearline.sdk import Chart
from wearline.sdk._drawings import Drawer, survival_curve, trace
from wearline_life import distribution, fit, residual, table, trend


def _law(given: distribution.DistributionInputs, result: distribution.DistributionOutputs) -> list[Chart]:
    return survival_curve(distribution.distribution, given, "age", result.median_life, "Age")


def _residual(given: residual.ResidualInputs, result: residual.ResidualOutputs) -> list[Chart]:
    return survival_curve(residual.residual, given, "horizon", result.median_residual_life, "Further running")


def _fit(given: fit.FitInputs, result: fit.FitOutputs) -> list[Chart]:
    seen = result.kaplan_meier or []
    traces = [trace("Observed", (one.age for one in seen), (one.reliability for one in seen), kind="markers")]
    ages = np.linspace(0, max(record.age for record in given.records), 60) * 1.25
    if result.distribution:
        traces.append(trace("Fitted law", ages, result.distribution.law.sf(ages)))
    if result.cautious_distribution:
        traces.append(
            trace("Cautious law", ages, result.cautious_distribution.law.sf(ages), kind="dashed", tone="muted")
        )
    caption = "A law that suits the records passes through the observed shares."
    return [Chart(title="Survival", x_label="Age", y_label="Share surviving", traces=traces, caption=caption)]


def _table(given: table.TableInputs, result: table.TableOutputs) -> list[Chart]:
    rates = (row.flow if row.hazard is None else row.hazard for row in result.rows)
    bars = trace("Failure rate", (row.end for row in result.rows), rates, kind="line+markers")
    caption = "A rate that rises with age is wear-out."
    return [Chart(title="Failure rate", x_label="End of the interval", y_label="Rate", traces=[bars], caption=caption)]


def _failures(given: trend.TrendInputs, result: trend.TrendOutputs) -> list[Chart]:
    ages = sorted(given.failure_ages)
    traces = [
        trace("Failures", ages, range(1, len(ages) + 1), kind="markers"),
        trace("A steady rate", [0, given.age or max(ages, default=0)], [0, len(ages)], kind="dashed", tone="muted"),
    ]
    caption = "Failures that bend upwards from the straight line are coming faster."
    return [Chart(title="Failures so far", x_label="Age", y_label="Failures", traces=traces, caption=caption)]


CHARTS: dict[str, Drawer] = {
    "life.distribution": _law,
    "life.residual": _residual,
    "life.fit": _fit,
    "life.table": _table,
    "life.trend": _failures,
}
