"""Which piece of a rolling bearing is damaged, from the envelope spectrum."""

import math
from dataclasses import dataclass

from wearline.sdk import Text, figure
from wearline_condition.vibration_schema import Defect, Machine, Verdict
from wearline_condition.waveform import Envelope, Waveform

HARMONICS = (1, 2, 3)
DEFECT_NAMES: dict[Defect, str] = {
    "outer": Text("outer race"),
    "inner": Text("inner race"),
    "element": Text("rolling element"),
    "cage": Text("cage"),
}
_LEAST_CAGE_TURNS = 10


@dataclass(frozen=True)
class Frequencies:
    shaft: float
    cage: float
    outer: float
    inner: float
    spin: float

    @property
    def lines(self) -> dict[Defect, float]:
        # A damaged element strikes both races in each of its turns.
        return {"outer": self.outer, "inner": self.inner, "element": 2 * self.spin, "cage": self.cage}


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    verdict: Verdict
    warnings: list[str]
    leading: Defect | None = None
    """The strongest candidate, whether or not it is strong enough to name."""
    peaks_m_s2: dict[Defect, list[float]] | None = None
    scores: dict[Defect, list[float]] | None = None
    envelope: Envelope | None = None


def frequencies(machine: Machine) -> Frequencies | None:
    """With the inner ring turning. None if the bearing is not described."""
    count, element, pitch = machine.element_count, machine.element_diameter_mm, machine.pitch_diameter_mm
    if count is None or element is None or pitch is None or machine.speed_rpm is None:
        return None
    shaft = machine.speed_rpm / 60
    ratio = element / pitch * math.cos(math.radians(machine.contact_angle_deg))
    cage = shaft * (1 - ratio) / 2
    spin = shaft * (1 - ratio**2) / 2 * pitch / element
    return Frequencies(shaft, cage, count * cage, count * shaft * (1 + ratio) / 2, spin)


def diagnose(record: Waveform, bearing: Frequencies, machine: Machine) -> Diagnosis:
    low, high = machine.envelope_low_hz, machine.envelope_high_hz or min(10_000, 0.4 * record.rate_hz)
    top = 3.5 * max(bearing.lines.values())
    if obstacles := _obstacles(record, bearing, low, high, top):
        return Diagnosis(verdict="undetermined", warnings=obstacles)

    envelope = record.envelope(low, high, top)
    peaks = {
        defect: [envelope.peak_near(harmonic * line, machine.frequency_tolerance) for harmonic in HARMONICS]
        for defect, line in bearing.lines.items()
    }
    scores = {defect: [peak / envelope.floor for peak in heights] for defect, heights in peaks.items()}
    candidates = [
        defect for defect, (first, *others) in scores.items() if min(first, max(others)) >= machine.score_threshold
    ]
    leading = max(candidates, key=lambda defect: peaks[defect][0], default=None)
    verdict: Verdict = "none"
    warnings = []
    if leading is not None and scores[leading][0] >= machine.naming_score:
        verdict, warnings = leading, _mistaken_for_looseness(leading, bearing, machine.frequency_tolerance)
    elif leading is not None:
        verdict = "suspect"
    return Diagnosis(
        verdict=verdict,
        warnings=warnings,
        leading=leading,
        peaks_m_s2={defect: [peak * envelope.scale for peak in heights] for defect, heights in peaks.items()},
        scores=scores,
        envelope=envelope,
    )


def _obstacles(record: Waveform, bearing: Frequencies, low: float, high: float, top: float) -> list[str]:
    obstacles: list[str] = []
    if high - low < top:
        obstacles.append(
            Text(
                "The bearing cannot be judged: its lines need an envelope band {top:,.5g} Hz wide, and this one "
                "runs from {low:,.5g} to {high:,.5g} Hz. Widen the band or sample faster.",
                top=top,
                low=low,
                high=high,
            )
        )
    if not bearing.cage or record.seconds < _LEAST_CAGE_TURNS / bearing.cage:
        obstacles.append(
            Text(
                "The bearing cannot be judged: the record must cover {turns} turns of the cage at {cage}, and it "
                "lasts only {seconds}.",
                turns=_LEAST_CAGE_TURNS,
                cage=figure(bearing.cage, "Hz"),
                seconds=figure(record.seconds, "s"),
            )
        )
    return obstacles


def _mistaken_for_looseness(defect: Defect, bearing: Frequencies, tolerance: float) -> list[str]:
    order = bearing.lines[defect] / bearing.shaft
    multiple = max(1, round(order))
    if defect == "cage" or abs(order - multiple) > tolerance * order:
        return []
    return [
        Text(
            "The {defect} line lies close to {multiple} times the shaft speed, where looseness gives the same "
            "peaks. Check the fits and bolts before changing the bearing.",
            defect=DEFECT_NAMES[defect],
            multiple=multiple,
        )
    ]
