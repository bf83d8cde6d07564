"""What a velocity reading and a waveform say of a machine: words, alarms, tables and charts."""

from datetime import date

from wearline.sdk import Alarm, Assessment, Chart, Mark, Series, Step, Table, Text, figure
from wearline_condition._series import thinned
from wearline_condition.bearing import DEFECT_NAMES, HARMONICS, Diagnosis, frequencies
from wearline_condition.vibration import TABLE_SCOPE, TOO_SLOW, examine, vibration
from wearline_condition.vibration_schema import Defect, Verdict, VibrationInputs, VibrationResult

_ZONE_MEANINGS = {
    "A": Text("as new"),
    "B": Text("fit for long service"),
    "C": Text("plan a repair"),
    "D": Text("doing damage"),
}
_LINE_LABELS: dict[Defect, str] = {"outer": "BPFO", "inner": "BPFI", "element": "2·BSF", "cage": "FTF"}


def severity(series: Series, given: VibrationInputs, age_unit: str, most: int) -> Assessment:
    """The zone of the latest reading, which `given` holds."""
    result = vibration(given)
    zone, velocity = result.zone or "A", figure(result.velocity_rms_mm_s or 0, "mm/s")
    summary = Text(
        "The {point} of {velocity} is in zone {zone}: {meaning}.",
        point=series.point,
        velocity=velocity,
        zone=zone,
        meaning=_ZONE_MEANINGS[zone],
    )
    alarm_level = figure(result.alarm_level_mm_s, "mm/s")
    alarms, warnings = [], []
    if zone in ("C", "D"):
        alarms.append(Alarm("plan" if zone == "C" else "urgent", summary))
    elif result.alarm:
        alarms.append(
            Alarm(
                "plan",
                Text(
                    "The {point} of {velocity} is above its alarm level of {alarm_level}.",
                    point=series.point,
                    velocity=velocity,
                    alarm_level=alarm_level,
                ),
            )
        )
    if result.significant_change:
        usual = figure(given.baseline_mm_s or 0, "mm/s")
        warnings.append(
            Text(
                "The {point} has moved far from its usual {usual}. Find the cause, even of a fall.",
                point=series.point,
                usual=usual,
            )
        )
    whose = (
        Text("as given")
        if given.zone_limits_mm_s
        else Text(
            "for a {machine_group} machine on a {support} support",
            machine_group=Text("large") if given.machine_group == "large" else Text("medium"),
            support=Text("rigid") if given.support == "rigid" else Text("flexible"),
        )
    )
    ab, bc, cd = map(figure, result.zone_limits_mm_s)
    text = Text(
        "The zones change at {ab}, {bc} and {cd} mm/s, {whose}. The alarm level is {alarm_level}. {summary}",
        ab=ab,
        bc=bc,
        cd=cd,
        whose=whose,
        alarm_level=alarm_level,
        summary=summary,
    )
    return Assessment(
        alarms=alarms,
        summary=summary,
        warnings=warnings,
        steps=[Step(Text("{point}: zone", point=series.point), Text(" ").join([text, *result.warnings]))],
        charts=[_zones_chart(series, result, age_unit, summary, most)],
    )


def _zones_chart(series: Series, result: VibrationResult, age_unit: str, caption: str, most: int) -> Chart:
    ab, bc, cd = result.zone_limits_mm_s
    return Chart(
        title=Text("Vibration zones: {point}", point=series.point),
        x_label=Text("Age ({age_unit})", age_unit=age_unit),
        y_label=Text("RMS velocity (mm/s)"),
        traces=[thinned(series.point, series.ages, series.values, most=most, kind="line+markers")],
        marks=[
            Mark(label=Text("Zone A"), at=0, to=ab),
            Mark(label=Text("Zone B"), at=ab, to=bc, tone="normal"),
            Mark(label=Text("Zone C"), at=bc, to=cd, tone="caution"),
            Mark(label=Text("Zone D"), at=cd, to=max(1.2 * cd, *series.values), tone="alarm"),
            Mark(label=Text("Alarm level"), at=result.alarm_level_mm_s),
        ],
        caption=caption,
    )


def waveform(given: VibrationInputs, taken: date) -> tuple[Verdict | None, Assessment]:
    result, diagnosis = examine(given)
    record = Text("The waveform of {taken}", taken=taken)
    rms, peak = result.acceleration_rms_m_s2 or 0, result.acceleration_peak_m_s2 or 0
    statistics = Text(
        "{record}, over {count:,} samples at {sample_rate}: RMS {rms}, peak {peak}, crest factor "
        "{crest_factor}, kurtosis {kurtosis}.",
        record=record,
        count=len(given.acceleration_m_s2 or ()),
        sample_rate=figure(given.sample_rate_hz or 0, "Hz", digits=6),
        rms=figure(rms, "m/s²"),
        peak=figure(peak, "m/s²"),
        crest_factor=figure(result.crest_factor or 0),
        kurtosis=figure(result.kurtosis or 0),
    )
    steps = [Step(Text("Waveform"), statistics)]
    warnings = [warning for warning in result.warnings if warning not in (TABLE_SCOPE, TOO_SLOW)]
    if diagnosis is None:
        warnings.append(Text("Enter the bearing's geometry and speed to have the waveform searched for defects."))
        return None, Assessment(warnings=warnings, steps=steps)

    summary = Text("{record} {verdict}.", record=record, verdict=_verdict(diagnosis))
    if diagnosis.verdict == "suspect":
        warnings.append(Text("A bearing defect is suspected, but is too faint to name. Record another waveform soon."))
    tables, charts = _evidence(given, diagnosis, summary)
    return diagnosis.verdict, Assessment(
        alarms=[Alarm("plan", summary)] if diagnosis.verdict in DEFECT_NAMES else [],
        summary=summary,
        warnings=warnings,
        steps=steps,
        tables=tables,
        charts=charts,
    )


def _verdict(diagnosis: Diagnosis) -> str:
    if diagnosis.leading is None:
        return (
            Text("shows no bearing defect") if diagnosis.verdict == "none" else Text("leaves the bearing undetermined")
        )
    if diagnosis.verdict == "suspect":
        return Text("makes the bearing suspect")
    return Text("shows a defect of the bearing's {leading}", leading=DEFECT_NAMES[diagnosis.leading])


def _evidence(given: VibrationInputs, diagnosis: Diagnosis, caption: str) -> tuple[list[Table], list[Chart]]:
    bearing, envelope, scores = frequencies(given), diagnosis.envelope, diagnosis.scores
    if bearing is None or envelope is None or scores is None:
        return [], []
    table = Table(
        title=Text("Bearing defect lines"),
        columns=(
            Text("Piece"),
            Text("Line"),
            Text("Frequency (Hz)"),
            *(Text("Score at ×{harmonic}", harmonic=harmonic) for harmonic in HARMONICS),
        ),
        rows=[
            (
                Text("{name:capital}", name=DEFECT_NAMES[defect]),
                _LINE_LABELS[defect],
                figure(line, digits=4),
                *map(figure, scores[defect]),
            )
            for defect, line in bearing.lines.items()
        ],
        caption=Text(
            "At {speed}. A score is a peak over the noise floor. A defect is noticed at {threshold} in the "
            "first harmonic and one other, and named at {naming_score} in the first.",
            speed=figure(given.speed_rpm or 0, "rpm", digits=5),
            threshold=figure(given.score_threshold),
            naming_score=figure(given.naming_score),
        ),
    )
    marks = [
        Mark(
            label=_LINE_LABELS[defect] + (Text(" ×{harmonic}", harmonic=harmonic) if harmonic > 1 else ""),
            at=harmonic * line,
            axis="x",
            tone="caution" if defect == diagnosis.leading else "muted",
        )
        for defect, line in bearing.lines.items()
        for harmonic in (HARMONICS if defect == diagnosis.leading else (1,))
    ]
    chart = Chart(
        title=Text("Envelope spectrum"),
        x_label=Text("Frequency (Hz)"),
        y_label=Text("Amplitude (m/s²)"),
        traces=[thinned(Text("Envelope"), envelope.frequencies_hz, envelope.amplitudes * envelope.scale)],
        marks=marks,
        caption=caption,
    )
    return [table], [chart]
