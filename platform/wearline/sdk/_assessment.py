"""What a part type answers. Lives are ages counted from new, so that what is left can be derived on any day."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, Self

from pydantic import FiniteFloat

from wearline.sdk._charts import Chart, Table
from wearline.sdk._text import Text

PROBABILITIES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99)
"""The grid on which a distribution of life is given."""

_AGES_PER_BASIS = {"distribution": len(PROBABILITIES), "safe": 1, "median": 1, "none": 0}


@dataclass(frozen=True, slots=True, kw_only=True)
class Forecast:
    """When one point or damage mechanism ends the part's life. `math.inf` means no limit in sight."""

    name: str
    basis: Literal["distribution", "safe", "median", "none"]
    ages: tuple[float, ...] = ()
    missing: str = ""
    """With no basis: what is needed, as a sentence."""
    point: str | None = None
    """The point whose readings this continues; its chart then shows the forecast."""
    limit: FiniteFloat | None = None
    """The limit at that point, if the part type worked it out."""
    measured_at: FiniteFloat | None = None
    """The age at the last measurement used; None for a calculated life. The next inspection counts from it."""
    assessed_at: FiniteFloat = 0.0
    """The part's age when this was worked out. The platform sets it."""
    inspect_by: date | None = None
    """The date that a code sets for the next inspection, in place of the half-life rule."""
    no_trend: bool = False
    """Too little has changed to call it wear: it asks for an early inspection and raises no alarm."""
    ageless: bool = False
    """The risk does not grow with age, so nothing falls due."""
    advice: bool = False
    """It says when a change pays, not when the part fails."""

    def __post_init__(self) -> None:
        if len(self.ages) != _AGES_PER_BASIS.get(self.basis):
            raise ValueError(f"forecast {self.name!r}: {len(self.ages)} ages do not fit the basis {self.basis!r}")
        if not all(low <= high for low, high in zip((0.0, *self.ages), self.ages, strict=False)):
            raise ValueError(f"forecast {self.name!r}: ages must be numbers that rise from 0, not {self.ages}")

    @classmethod
    def distribution(cls, name: str, ages: Iterable[float], **details: Any) -> Self:
        """The ages by which the life has ended with each of `PROBABILITIES`."""
        return cls(name=name, basis="distribution", ages=tuple(map(float, ages)), **details)

    @classmethod
    def safe(cls, name: str, age: float, **details: Any) -> Self:
        """One cautious figure."""
        return cls(name=name, basis="safe", ages=(float(age),), **details)

    @classmethod
    def median(cls, name: str, age: float, **details: Any) -> Self:
        """One central figure, which half of such parts fall short of."""
        return cls(name=name, basis="median", ages=(float(age),), **details)

    @classmethod
    def unknown(cls, name: str, missing: str, **details: Any) -> Self:
        """No figure. The part is then never shown as `ok`."""
        return cls(name=name, basis="none", missing=missing, **details)

    def age_at(self, probability: float) -> float | None:
        """The quantile at one of `PROBABILITIES`; None if the basis gives none."""
        if self.basis == "distribution":
            return self.ages[PROBABILITIES.index(probability)]
        return self.ages[0] if self.basis == "median" and probability == 0.5 else None

    @property
    def planning_age(self) -> float:
        """The 10 % life, the safe figure, or half of what the median left when it was measured or worked out."""
        if self.basis == "median":
            start = self.assessed_at if self.measured_at is None else self.measured_at
            return min(self.ages[0], (start + self.ages[0]) / 2)
        if self.basis == "distribution":
            return self.ages[PROBABILITIES.index(0.1)]
        return self.ages[0] if self.ages else math.inf


@dataclass(frozen=True, slots=True)
class Alarm:
    """Raises the part's status whatever the forecasts say. `at-limit` is a limit state: no life is left."""

    status: Literal["plan", "urgent", "at-limit"]
    reason: str


@dataclass(frozen=True, slots=True)
class Check:
    """A verdict on the part as it stands, which a residual-life conclusion needs before it grants any life."""

    subject: Literal["condition", "margins"]
    verdict: Literal["satisfactory", "special-assessment", "rejected", "not-checked"]
    text: str


@dataclass(frozen=True, slots=True)
class Step:
    """One step of the working, in words and figures that an engineer can check."""

    title: str
    text: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Assessment:
    """A part type's answer for one part. With no forecast at all, the part is `unknown`."""

    forecasts: Sequence[Forecast] = ()
    alarms: Sequence[Alarm] = ()
    summary: str = ""
    """A sentence shown under the answer, for what only this type can say: a zone, a verdict, a rate."""
    checks: Sequence[Check] = ()
    warnings: Sequence[str] = ()
    steps: Sequence[Step] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    needs_earlier_samples: bool = False
    """Ask to be called again with the samples of earlier entries too. This answer stands if no more can be given."""

    @classmethod
    def unknown(cls, missing: str) -> Self:
        return cls(forecasts=[Forecast.unknown("", missing)])

    @classmethod
    def merge(cls, parts: Sequence["Assessment"]) -> Self:
        """One assessment from those of a part's several points, records or failure modes."""
        return cls(
            forecasts=[forecast for part in parts for forecast in part.forecasts],
            alarms=[alarm for part in parts for alarm in part.alarms],
            summary=Text(" ").join(part.summary for part in parts if part.summary),
            checks=[check for part in parts for check in part.checks],
            warnings=list(dict.fromkeys(warning for part in parts for warning in part.warnings)),
            steps=[step for part in parts for step in part.steps],
            tables=[table for part in parts for table in part.tables],
            charts=[chart for part in parts for chart in part.charts],
            needs_earlier_samples=any(part.needs_earlier_samples for part in parts),
        )

    @property
    def governing(self) -> Forecast | None:
        """The forecast with the least planning life, among those that can fall due if there are any."""
        known = (forecast for forecast in self.forecasts if forecast.basis != "none")
        return min(known, key=_precedence, default=None)


def _precedence(forecast: Forecast) -> tuple[bool, float]:
    age = forecast.planning_age
    return forecast.no_trend or forecast.ageless or math.isinf(age), age
