"""A result of `condition.oil` in words, as a table and as a chart."""

import math

from wearline.sdk import Chart, Mark, Step, Table, Text, figure
from wearline_condition._series import thinned
from wearline_condition.oil_schema import OilInputs, OilResult

_ROWS_SHOWN = 50


def summary(result: OilResult) -> str:
    rate = Text("The wear rate is {wear_rate_mg}", wear_rate_mg=figure(result.wear_rate_mg_h, "mg/h"))
    if result.rate_ratio is None or result.baseline_rate_mg_h is None:
        return Text("{rate}; there is no normal rate to compare it with yet.", rate=rate)
    return Text(
        "{rate}, {rate_ratio} times the normal {mg}.",
        rate=rate,
        rate_ratio=figure(result.rate_ratio, digits=2),
        mg=figure(result.baseline_rate_mg_h, "mg/h"),
    )


def rate_step(given: OilInputs, result: OilResult) -> Step:
    last = given.samples[-1]
    text = Text(
        "The charge is {oil_volume_l} at {l}, and oil is lost as {oil_loss}. The last sample held {ppm} "
        "after {top_up_l} of top-ups. {summary} Caution begins at {caution_ratio} times the normal rate, and "
        "alarm at {alarm_ratio}. In all, {mg} of metal has been shed.",
        oil_volume_l=figure(given.oil_volume_l, "l"),
        l=figure(given.oil_density_kg_l, "kg/l"),
        oil_loss=Text("liquid") if given.oil_loss == "liquid" else Text("vapour"),
        ppm=figure(last.concentration_ppm, "ppm"),
        top_up_l=figure(last.top_up_l, "l"),
        summary=summary(result),
        caution_ratio=figure(given.caution_ratio),
        alarm_ratio=figure(given.alarm_ratio),
        mg=figure(result.total_metal_mg / 1000, "g"),
    )
    return Step(Text("Wear rate"), text)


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
        title=Text("Oil samples"),
        columns=(
            Text("Age (h)"),
            Text("Metal (ppm)"),
            Text("Top-ups (l)"),
            Text("Oil changed at (h)"),
            Text("Wear rate (mg/h)"),
        ),
        rows=rows,
        caption=Text("The last {rows_shown} samples.", rows_shown=_ROWS_SHOWN)
        if len(given.samples) > _ROWS_SHOWN
        else "",
    )


def chart(given: OilInputs, result: OilResult) -> Chart:
    pairs = zip(given.samples, result.wear_rates_mg_h, strict=True)
    ages, rates = zip(*((sample.age_h, rate) for sample, rate in pairs if rate is not None), strict=True)
    normal, marks = result.baseline_rate_mg_h, []
    if normal is not None and 0 < normal * given.alarm_ratio < math.inf:
        marks = [
            Mark(label=Text("Normal"), at=normal),
            Mark(label=Text("Caution"), at=normal * given.caution_ratio, tone="caution"),
            Mark(label=Text("Alarm"), at=normal * given.alarm_ratio, tone="alarm"),
        ]
    return Chart(
        title=Text("Wear metal per hour"),
        x_label=Text("Age (h)"),
        y_label=Text("Metal shed (mg/h)"),
        traces=[thinned(Text("Wear rate"), ages, rates, kind="line+markers")],
        marks=marks,
        caption=summary(result),
    )
