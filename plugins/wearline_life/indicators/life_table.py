"""The life table and the failure-rate curve of lives that may still be running, or were joined late."""

from typing import NamedTuple

import numpy as np

from wearline.maths import distributions
from wearline.sdk import Chart, Table, Text, Trace, figure, per
from wearline_life.fleet_failures import round_ages
from wearline_life.lives import Lives, kaplan_meier, risk_sets


class Interval(NamedTuple):
    start: float
    end: float
    watched: int
    failures: int
    left_unfailed: int
    rate: float | None
    """Failures over the running done within the interval."""
    surviving: float


def intervals(lives: Lives) -> list[Interval]:
    ends, sets = round_ages(float(lives.age.max())), risk_sets(lives)
    surviving = np.append(1.0, kaplan_meier(sets)[0])[np.searchsorted(sets.age, ends, "right")]
    rows = []
    for start, end, share in zip([0.0, *ends], ends, surviving.tolist(), strict=False):
        running = np.clip(lives.age, start, end) - np.clip(lives.entry, start, end)
        ending = (start < lives.age) & (lives.age <= end)
        failures, total = int((ending & lives.failed).sum()), float(running.sum())
        rate = failures / total if total else None
        rows.append(Interval(start, end, int((running > 0).sum()), failures, int(ending.sum()) - failures, rate, share))
    return rows


def table(rows: list[Interval], unit: str) -> Table:
    return Table(
        title=Text("Life table"),
        columns=[
            Text("Age ({unit})", unit=unit),
            Text("Watched"),
            Text("Failed"),
            Text("Running or removed"),
            Text("Failures {per}", per=per(unit)),
            Text("Surviving"),
        ],
        rows=[
            [
                Text("{start} to {end}", start=figure(row.start, digits=5), end=figure(row.end, digits=5)),
                *(Text("{count:,}", count=count) for count in (row.watched, row.failures, row.left_unfailed)),
                "–" if row.rate is None else figure(row.rate),
                figure(100 * row.surviving, "%"),
            ]
            for row in rows
        ],
        caption=Text(
            "The rate is failures over the running done at those ages. The share surviving is Kaplan and Meier's."
        ),
    )


def rate_curve(rows: list[Interval], law: distributions.Law | None, unit: str) -> Chart:
    middles = [(row.start + row.end) / 2 for row in rows]
    traces = [Trace(name=Text("Seen"), x=middles, y=[row.rate for row in rows], kind="markers")]
    if law is not None:
        ages = np.linspace(0.02, 1, 50) * rows[-1].end
        rates = [rate if np.isfinite(rate) else None for rate in law.hazard(ages).tolist()]
        traces.append(Trace(name=Text("Fitted law"), x=ages.tolist(), y=rates))
    return Chart(
        title=Text("Failure rate by age"),
        x_label=Text("Age ({unit})", unit=unit),
        y_label=Text("Failures {per}", per=per(unit)),
        traces=traces,
        caption=Text("A rate that rises with age is wear-out. Only then can a planned replacement prevent failures."),
    )
