"""`condition.drift` on the readings at one point, told in words and drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from wearline.sdk import Chart, Mark, Series, Step, figure
from wearline_condition._series import by_age, thinned
from wearline_condition.drift import watch
from wearline_condition.drift_schema import MAX_READINGS, ControlChart, DriftInputs, DriftResult, Side


@dataclass(frozen=True)
class Level:
    """What the control chart makes of one point."""

    series: Series
    age_unit: str
    given: DriftInputs
    result: DriftResult
    signalling: Sequence[Side]

    @classmethod
    def of(cls, series: Series, settings: ControlChart, age_unit: str) -> Self:
        """Values taken at one age count as their mean. Raises `Refusal` if they cannot be charted."""
        readings = [(age, sum(values) / len(values)) for age, values in by_age(series)]
        del readings[settings.uncharted : settings.uncharted + max(0, len(readings) - MAX_READINGS)]
        ages, values = [age for age, _ in readings], [value for _, value in readings]
        given = DriftInputs.parse(settings.model_dump() | {"ages": ages, "values": values})
        return cls(series, age_unit, given, *watch(given))

    @property
    def end_age(self) -> float | None:
        """The age at which the limit is expected."""
        return None if self.result.residual_life is None else self.series.ages[-1] + self.result.residual_life

    @property
    def finding(self) -> str:
        usual = self._value(self.result.baseline_mean)
        if not self.signalling:
            return f"The {self.series.point} shows no shift from its usual {usual}."
        moved, last = "risen" if self.signalling[0] == "up" else "fallen", self._value(self.given.values[-1])
        return f"The {self.series.point} has {moved} from its usual {usual}, and last read {last}."

    @property
    def step(self) -> Step:
        result, unit = self.result, self.age_unit
        source = f"from the first {self.given.uncharted} readings" if self.given.uncharted else "as given"
        sentences = [
            f"The healthy level is {self._value(result.baseline_mean)} with a standard deviation of "
            f"{figure(result.baseline_sd, self.series.unit)}, {source}."
        ]
        if result.alarm_age is None or result.onset_age is None:
            sentences.append(f"The {self.given.chart.upper()} chart has not signalled.")
        else:
            sentences.append(
                f"The {self.given.chart.upper()} chart first signalled {result.alarm_direction} at an age of "
                f"{figure(result.alarm_age, unit, digits=4)}, for a change that began at "
                f"{figure(result.onset_age, unit, digits=4)}. It {'signals' if self.signalling else 'is quiet'} now."
            )
        for slope, when in ((result.trend_slope, "since then"), (result.recent_slope, "over the last three readings")):
            if slope is not None:
                sentences.append(f"The slope {when} is {figure(slope, self.series.unit)} per {unit.removesuffix('s')}.")
        if result.residual_life is not None and self.given.limit is not None:
            sentences.append(
                f"That leaves {figure(result.residual_life, unit)} from the last reading to the limit of "
                f"{self._value(self.given.limit)}."
            )
        return Step(f"{self.series.point}: control chart", " ".join(sentences))

    def chart(self, most: int) -> Chart:
        result, ages = self.result, (self.given.ages or [])[self.given.uncharted :]
        marks = [] if result.onset_age is None else [Mark(label="Onset", at=result.onset_age, axis="x")]
        if result.ewma and result.ewma_half_width:
            y_label = f"Weighted mean ({self.series.unit})"
            traces = [thinned("Weighted mean", ages, result.ewma, most=most)]
            for name, sign in (("Upper bound", 1), ("Lower bound", -1)):
                bound = [result.baseline_mean + sign * half for half in result.ewma_half_width]
                traces.append(thinned(name, ages, bound, most=most, kind="dashed", tone="muted"))
        else:
            y_label = "Cumulative sum (standard deviations)"
            sums = {"up": result.cusum_up, "down": result.cusum_down}
            traces = [
                thinned(f"Sum {side}", ages, one, most=most, tone="caution" if side in self.signalling else "normal")
                for side, one in sums.items()
                if one and self.given.direction in (side, "both")
            ]
            marks.append(Mark(label="Signal above", at=self.given.decision_limit))
        return Chart(
            title=f"Control chart of {self.series.point}",
            x_label=f"Age ({self.age_unit})",
            y_label=y_label,
            traces=traces,
            marks=marks,
            caption=self.finding,
        )

    def _value(self, value: float) -> str:
        return figure(value, self.series.unit, digits=4)
