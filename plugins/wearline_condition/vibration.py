"""`condition.vibration`: the severity zone, and the state of a rolling bearing."""

from bisect import bisect_left
from typing import get_args

from wearline.sdk import Text, figure, method
from wearline_condition.bearing import Diagnosis, diagnose, frequencies
from wearline_condition.vibration_schema import Machine, VibrationInputs, VibrationResult, Zone
from wearline_condition.waveform import Waveform

_BOUNDARIES_MM_S = {
    ("medium", "rigid"): (1.4, 2.8, 4.5),
    ("medium", "flexible"): (2.3, 4.5, 7.1),
    ("large", "rigid"): (2.3, 4.5, 7.1),
    ("large", "flexible"): (3.5, 7.1, 11.0),
}
_LEAST_RATE_HZ = 2500
_IMPACT_KURTOSIS = 4

TABLE_SCOPE = Text(
    "The built-in zones do not cover machines under 15 kW, reciprocating machines or large turbine sets, and pumps and "
    "gas turbines have standards of their own. For any of these, enter their own zone limits."
)
LEAST_SPEED_RPM = 120
TOO_SLOW = Text(
    "The built-in zones do not hold below {least_speed} rpm, where a low velocity is no sign of health. "
    "Enter the machine's own zone limits.",
    least_speed=LEAST_SPEED_RPM,
)


@method("condition.vibration", answers="Vibration severity zone and bearing diagnosis")
def vibration(given: VibrationInputs) -> VibrationResult:
    """Give a velocity reading, an acceleration record, a bearing's geometry, or any of them together.

    Zones follow ISO 20816-3. The A/B, B/C and C/D boundaries in mm/s are 1.4, 2.8 and 4.5 for a medium machine on a
    rigid support; 2.3, 4.5 and 7.1 for a medium flexible or a large rigid one; 3.5, 7.1 and 11 for a large flexible
    one. A velocity on a boundary is in the lower zone. With b the B/C boundary, the alarm level is
    min(baseline + 0.25b, 1.25b), or b with no baseline, and a move of over 0.25b from the baseline is significant.

    From a record a of N samples less their mean: RMS = √mean(a²), crest factor = max|a|/RMS and
    kurtosis = mean(a⁴)/RMS⁴. With X the transform of a under a Hann window w, the velocity is
    1000·√(Σ 2|X|²/(2πf)² / (N·Σw²)), summed from 10 Hz (2 Hz at 600 rpm or less) to 1,000 Hz.

    With f the shaft's frequency, Z elements and r = (d/D)·cos θ: FTF = f(1 − r)/2, BPFO = Z·FTF, BPFI = Z·f(1 + r)/2
    and BSF = f·D(1 − r²)/(2d). The envelope is the modulus of the analytic signal of the chosen band. Its spectrum is
    searched at the first three harmonics of BPFO, BPFI, 2·BSF and FTF. A score is a peak over the floor: the
    spectrum's median up to 3.5 times the highest line, and at least 0.001·RMS. A line whose first harmonic and one
    other reach the score threshold is a candidate. The candidate with the tallest first peak is named if that peak
    reaches the naming score; otherwise the bearing is suspect.

    Valid for industrial machines above 15 kW and from 120 rpm, other than centrifugal pumps, measured on the bearing
    housing, at a steady speed and with the inner ring turning. A velocity needs 2,500 samples a second and five
    periods of the lowest frequency. A verdict needs ten turns of the cage, and a band 3.5 times as wide as the highest
    line.

    Traps: a record in g must be multiplied by 9.80665. Kurtosis is 3 for plain noise, and returns toward 3 once damage
    has spread. Some catalogues print 2·BSF under the name BSF. Looseness mimics a line near a multiple of the shaft
    speed. The two scores are working values, not a standard; a damaged ball seldom gets past suspect, and a verdict of
    none is no proof of a sound bearing.
    """
    return examine(given)[0]


def examine(given: VibrationInputs) -> tuple[VibrationResult, Diagnosis | None]:
    """The method's result, and the diagnosis with the spectrum behind it."""
    warnings: list[str] = [] if given.zone_limits_mm_s else [TABLE_SCOPE]
    if not given.zone_limits_mm_s and is_too_slow(given):
        warnings.append(TOO_SLOW)
    velocity, baseline = given.velocity_rms_mm_s, given.baseline_mm_s
    bearing = frequencies(given)
    record = diagnosis = None
    if given.acceleration_m_s2 and given.sample_rate_hz:
        record = Waveform(given.acceleration_m_s2, given.sample_rate_hz)
        low_hz = 2 if given.speed_rpm and given.speed_rpm <= 600 else 10
        if record.rate_hz < _LEAST_RATE_HZ or record.seconds < 5 / low_hz:
            warnings.append(
                Text(
                    "The record gives no velocity: that needs {low} at {least_rate:,} Hz or faster, and it has "
                    "{seconds} at {rate}.",
                    low=figure(5 / low_hz, "s"),
                    least_rate=_LEAST_RATE_HZ,
                    seconds=figure(record.seconds, "s"),
                    rate=figure(record.rate_hz, "Hz", digits=6),
                )
            )
        elif velocity is None:
            velocity = record.velocity_mm_s(low_hz, 1000)
        if record.kurtosis > _IMPACT_KURTOSIS:
            warnings.append(
                Text(
                    "The record shows impacts: its kurtosis is {kurtosis}, where noise has 3.",
                    kurtosis=figure(record.kurtosis),
                )
            )
        if bearing:
            diagnosis = diagnose(record, bearing, given)
            warnings += diagnosis.warnings

    limits = given.zone_limits_mm_s or standard_boundaries(given)
    allowance = 0.25 * limits[1]
    alarm_level = limits[1] if baseline is None else min(baseline, limits[1]) + allowance
    moved = None if velocity is None or baseline is None else abs(velocity - baseline)
    result = VibrationResult(
        velocity_rms_mm_s=velocity,
        zone_limits_mm_s=limits,
        zone=None if velocity is None else get_args(Zone)[bisect_left(limits, velocity)],
        alarm_level_mm_s=alarm_level,
        alarm=None if velocity is None else _exceeds(velocity, alarm_level),
        significant_change=None if moved is None else _exceeds(moved, allowance),
        acceleration_rms_m_s2=record.rms if record else None,
        acceleration_peak_m_s2=record.peak if record else None,
        crest_factor=record.crest_factor if record else None,
        kurtosis=record.kurtosis if record else None,
        ftf_hz=bearing.cage if bearing else None,
        bpfo_hz=bearing.outer if bearing else None,
        bpfi_hz=bearing.inner if bearing else None,
        bsf_hz=bearing.spin if bearing else None,
        defect_peaks_m_s2=diagnosis.peaks_m_s2 if diagnosis else None,
        defect_scores=diagnosis.scores if diagnosis else None,
        bearing_verdict=diagnosis.verdict if diagnosis else None,
        warnings=warnings,
    )
    return result, diagnosis


def is_too_slow(machine: Machine) -> bool:
    return machine.speed_rpm is not None and machine.speed_rpm < LEAST_SPEED_RPM


def standard_boundaries(machine: Machine) -> list[float]:
    return list(_BOUNDARIES_MM_S[machine.machine_group, machine.support])


def _exceeds(value: float, level: float) -> bool:
    """A reading typed exactly on a calculated level is not above it, whatever binary rounding makes of the two."""
    return value > level * (1 + 1e-12)
