"""Which of a point's waveforms says how its bearing stands."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from wearline.sdk import Assessment, Entry, Forecast, Refusal, Text
from wearline_condition import vibration_report
from wearline_condition.bearing import DEFECT_NAMES
from wearline_condition.vibration_point_schema import VibrationParameters
from wearline_condition.vibration_schema import Verdict

WATCH_DAYS = 30
"""A damaged or suspect bearing is measured again this soon: a working value, not a standard."""

_NAME = Text("Bearing")
_UNFORESEEABLE = Text(
    "How long a damaged bearing lasts cannot be forecast. The defect stands until a usable waveform shows none, "
    "or a replacement or overhaul is logged."
)
_TOO_MANY = Text("None of the recent waveforms shows the bearing to be sound. Record one that can be judged.")


class _Look(NamedTuple):
    day: date
    verdict: Verdict | None
    answer: Assessment


def assess_bearing(waveforms: Sequence[Entry], nameplate: VibrationParameters) -> tuple[Assessment, date | None]:
    """What the waveforms since the last renewal say, and for a suspect bearing the day by which to record another.

    Only a record that shows no defect clears an earlier one that does: a faint or unusable one cannot.
    """
    looks: list[_Look] = []
    gap = Assessment()
    for entry in reversed(waveforms):
        if entry.samples is None:
            if looks:
                gap = Assessment(forecasts=[Forecast.unknown(_NAME, _TOO_MANY)], needs_earlier_samples=True)
            break
        looks.append(_look(entry, nameplate))
        if nameplate.element_count is None or looks[-1].verdict in ("none", *DEFECT_NAMES):
            break
    if not looks:
        return Assessment(), None

    damaged = next((one for one in looks if one.verdict in DEFECT_NAMES), None)
    adverse = [one for one in looks if one is damaged or one.verdict == "suspect"]
    shown = damaged or next(iter(adverse), looks[0])
    again_by = adverse[0].day + timedelta(days=WATCH_DAYS) if adverse else None
    answer = shown.answer
    if shown is not looks[0]:
        why = Text("is too faint to clear it") if looks[0].verdict == "suspect" else Text("cannot be judged")
        note = Text(
            "The finding of {day} stands: the waveform of {day2} {why}.", day=shown.day, day2=looks[0].day, why=why
        )
        answer = replace(answer, warnings=[note, *looks[0].answer.warnings, *answer.warnings])
    if damaged:
        gap = Assessment(forecasts=[Forecast.unknown(_NAME, _UNFORESEEABLE, inspect_by=again_by)])
    return Assessment.merge([answer, gap]), None if damaged else again_by


def _look(entry: Entry, nameplate: VibrationParameters) -> _Look:
    try:
        return _Look(entry.date, *vibration_report.waveform(nameplate.recorded(entry), entry.date))
    except Refusal as refusal:
        warning = Text(
            "The waveform of {date} cannot be used with the present parameters ({refusal}).",
            date=entry.date,
            refusal=refusal,
        )
        return _Look(entry.date, None, Assessment(warnings=[warning]))
