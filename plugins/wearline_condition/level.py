"""`condition.drift` on the readings at one point, told in words and drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from wearline.sdk import Chart, Mark, Series, Step, Text, figure, per
from wearline_condition._series import by_age, thinned
from wearline_condition.drift import watch
from wearline_condition.drift_schema import MAX_READINGS, ControlChart, DriftInputs, DriftResult, Side

_SIDES = {"up": Text("up"), "down": Text("down")}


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
            return Text("The {point} shows no shift from its usual {usual}.", point=self.series.point, usual=usual)
        moved, last = (
            Text("risen") if self.signalling[0] == "up" else Text("fallen"),
            self._value(self.given.values[-1]),
        )
        return Text(
            "The {point} has {moved} from its usual {usual}, and last read {last}.",
            point=self.series.point,
            moved=moved,
            usual=usual,
            last=last,
        )

    @property
    def step(self) -> Step:
        result, unit = self.result, self.age_unit
        source = (
            Text("from the first {uncharted} readings", uncharted=self.given.uncharted)
            if self.given.uncharted
            else Text("as given")
        )
        sentences = [
            Text(
                "The healthy level is {value} with a standard deviation of {baseline_sd}, {source}.",
                value=self._value(result.baseline_mean),
                baseline_sd=figure(result.baseline_sd, self.series.unit),
                source=source,
            )
        ]
        if result.alarm_age is None or result.onset_age is None:
            sentences.append(Text("The {chart} chart has not signalled.", chart=self.given.chart.upper()))
        else:
            sentences.append(
                Text(
                    "The {chart} chart first signalled {direction} at an age of {alarm_age}, for a change that "
                    "began at {onset_age}. It {value} now.",
                    chart=self.given.chart.upper(),
                    direction=_SIDES[result.alarm_direction or "up"],
                    alarm_age=figure(result.alarm_age, unit, digits=4),
                    onset_age=figure(result.onset_age, unit, digits=4),
                    value=Text("signals") if self.signalling else Text("is quiet"),
                )
            )
        for slope, when in (
            (result.trend_slope, Text("since then")),
            (result.recent_slope, Text("over the last three readings")),
        ):
            if slope is not None:
                sentences.append(
                    Text(
                        "The slope {when} is {slope} {per}.",
                        when=when,
                        slope=figure(slope, self.series.unit),
                        per=per(unit),
                    )
                )
        if result.residual_life is not None and self.given.limit is not None:
            sentences.append(
                Text(
                    "That leaves {residual_life} from the last reading to the limit of {value}.",
                    residual_life=figure(result.residual_life, unit),
                    value=self._value(self.given.limit),
                )
            )
        return Step(Text("{point}: control chart", point=self.series.point), Text(" ").join(sentences))

    def chart(self, most: int) -> Chart:
        result, ages = self.result, (self.given.ages or [])[self.given.uncharted :]
        marks = [] if result.onset_age is None else [Mark(label=Text("Onset"), at=result.onset_age, axis="x")]
        if result.ewma and result.ewma_half_width:
            y_label = Text("Weighted mean ({unit})", unit=self.series.unit)
            traces = [thinned(Text("Weighted mean"), ages, result.ewma, most=most)]
            for name, sign in ((Text("Upper bound"), 1), (Text("Lower bound"), -1)):
                bound = [result.baseline_mean + sign * half for half in result.ewma_half_width]
                traces.append(thinned(name, ages, bound, most=most, kind="dashed", tone="muted"))
        else:
            y_label = Text("Cumulative sum (standard deviations)")
            sums = {"up": result.cusum_up, "down": result.cusum_down}
            traces = [
                thinned(
                    Text("Sum {side}", side=_SIDES[side]),
                    ages,
                    one,
                    most=most,
                    tone="caution" if side in self.signalling else "normal",
                )
                for side, one in sums.items()
                if one and self.given.direction in (side, "both")
            ]
            marks.append(Mark(label=Text("Signal above"), at=self.given.decision_limit))
        return Chart(
            title=Text("Control chart of {point}", point=self.series.point),
            x_label=Text("Age ({age_unit})", age_unit=self.age_unit),
            y_label=y_label,
            traces=traces,
            marks=marks,
            caption=self.finding,
        )

    def _value(self, value: float) -> str:
        return figure(value, self.series.unit, digits=4)
