"""What the workbench draws for the `condition` methods."""

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, marks, trace
from wearline_condition import oil_report
from wearline_condition.drift_schema import DriftInputs, DriftResult
from wearline_condition.oil_schema import OilInputs, OilResult


def _oil(given: OilInputs, result: OilResult) -> list[Chart]:
    return [oil_report.chart(given, result)] if any(rate is not None for rate in result.wear_rates_mg_h) else []


def _drift(given: DriftInputs, result: DriftResult) -> list[Chart]:
    places = given.ages or range(1, len(given.values) + 1)
    onset, alarm = (result.onset_age, result.alarm_age) if given.ages else (result.onset_number, result.alarm_number)
    lines = marks((Text("Baseline"), result.baseline_mean)) + marks((Text("Limit"), given.limit), tone="alarm")
    lines += marks((Text("Onset"), onset), axis="x") + marks((Text("Alarm"), alarm), axis="x", tone="caution")
    return [
        Chart(
            title=Text("Readings"),
            x_label=Text("Age") if given.ages else Text("Reading"),
            y_label=Text("Value"),
            traces=[trace(Text("Readings"), places, given.values, kind="line+markers")],
            marks=lines,
            caption=Text(
                "The readings against their baseline, with the start of any change and the alarm that it raised."
            ),
        )
    ]


CHARTS: dict[str, Drawer] = {"condition.oil": _oil, "condition.drift": _drift}
