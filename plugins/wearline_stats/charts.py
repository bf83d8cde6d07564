"""What the workbench draws for the `stats` methods."""

from dataclasses import replace

import numpy as np

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, ranking, sweep, trace
from wearline_stats.propagate import PropagateInputs, PropagateOutputs
from wearline_stats.random_process import RandomProcessInputs, RandomProcessOutputs
from wearline_stats.regression import RegressionInputs, RegressionOutputs, regression

_POINTS_DRAWN = 2000


def _shares(given: PropagateInputs, result: PropagateOutputs) -> list[Chart]:
    return ranking(
        Text("Where the scatter comes from"), Text("Share of the variance"), (result.variance_shares or {}).items()
    )


def _fit(given: RegressionInputs, result: RegressionOutputs) -> list[Chart]:
    step = len(given.x) // _POINTS_DRAWN + 1
    places = (np.geomspace if given.log_x else np.linspace)(min(given.x), max(given.x), 20)
    bound = sweep(regression, given, "at_x", places, "prediction_bound")
    traces = [
        trace(Text("Observed"), given.x[::step], given.y[::step], kind="markers"),
        sweep(regression, given, "at_x", places, "prediction"),
        replace(bound, kind="dashed", tone="muted"),
    ]
    caption = Text("The observations, the least-squares curve, and the bound on one more observation.")
    return [
        Chart(
            title=Text("The fit"),
            x_label="x",
            y_label="y",
            traces=traces,
            x_log=given.log_x,
            y_log=given.log_y,
            caption=caption,
        )
    ]


def _spectrum(given: RandomProcessInputs, result: RandomProcessOutputs) -> list[Chart]:
    if not (result.frequencies_hz and result.spectral_density):
        return []
    density = trace(Text("Spectral density"), result.frequencies_hz, result.spectral_density)
    caption = Text("How the load's variance is spread over frequency.")
    return [
        Chart(
            title=Text("Spectrum"),
            x_label=Text("Frequency, Hz"),
            y_label=Text("Variance per Hz"),
            traces=[density],
            caption=caption,
        )
    ]


CHARTS: dict[str, Drawer] = {"stats.propagate": _shares, "stats.regression": _fit, "stats.random-process": _spectrum}
