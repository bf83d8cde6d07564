"""A result of `condition.oil` in words, as a table and as a chart."""

import math

from wearline.sdk import Chart, Mark, Step, Table, figure
from wearline_condition._series import thinned
from wearline_condition.oil_schema import OilInputs, OilResult

_ROWS_SHOWN = 50


def summary(result: OilResult) -> str:
    rate = f"The wear rate is {figure(result.wear_rate_mg_h, 'mg/h')}"
    if result.rate_ratio is None or result.baseline_rate_mg_h is None:
        return f"{rate}; there is no normal rate to compare it with yet."
    return (
        f"{rate}, {figure(result.rate_ratio, digits=2)} times the normal {figure(result.baseline_rate_mg_h, 'mg/h')}."
    )


def rate_step(given: OilInputs, result: OilResult) -> Step:
    last = given.samples[-1]
    text = (
        f"The charge is {figure(given.oil_volume_l, 'l')} at {figure(given.oil_density_kg_l, 'kg/l')}, and oil is lost "
        f"as {given.oil_loss}. The last sample held {figure(last.concentration_ppm, 'ppm')} after "
        f"{figure(last.top_up_l, 'l')} of top-ups. {summary(result)} Caution begins at {figure(given.caution_ratio)} "
        f"times the normal rate, and alarm at {figure(given.alarm_ratio)}. "
        f"In all, {figure(result.total_metal_mg / 1000, 'g')} of metal has been shed."
    )
    return Step("Wear rate", text)


def table(given: OilInputs, result: OilResult) -> Table:
    rows = [
        (
            figure(sample.age_h, digits=6),
            figure(sample.concentration_ppm),
            figure(sample.top_up_l),
            "" if sample.oil_change_age_h is None else figure(sample.oil_change_age_h, digits=6),
            "" if rate is None else figure(rate),
        )
        for sample, rate in list(zip(given.samples, result.wear_rates_mg_h, strict=True))[-_ROWS_SHOWN:]
    ]
    return Table(
        title="Oil samples",
        columns=("Age (h)", "Metal (ppm)", "Top-ups (l)", "Oil changed at (h)", "Wear rate (mg/h)"),
        rows=rows,
        caption=f"The last {_ROWS_SHOWN} samples." if len(given.samples) > _ROWS_SHOWN else "",
    )


def chart(given: OilInputs, result: OilResult) -> Chart:
    pairs = zip(given.samples, result.wear_rates_mg_h, strict=True)
    ages, rates = zip(*((sample.age_h, rate) for sample, rate in pairs if rate is not None), strict=True)
    normal, marks = result.baseline_rate_mg_h, []
    if normal is not None and 0 < normal * given.alarm_ratio < math.inf:
        marks = [
            Mark(label="Normal", at=normal),
            Mark(label="Caution", at=normal * given.caution_ratio, tone="caution"),
            Mark(label="Alarm", at=normal * given.alarm_ratio, tone="alarm"),
        ]
    return Chart(
        title="Wear metal per hour",
        x_label="Age (h)",
        y_label="Metal shed (mg/h)",
        traces=[thinned("Wear rate", ages, rates, kind="line+markers")],
        marks=marks,
        caption=summary(result),
    )
