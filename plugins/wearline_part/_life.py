"""Laws of life in running hours, and the life outputs that follow from one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from pydantic import Field

from wearline.maths import sn_curve
from wearline.sdk import Inputs, Outputs, Text
from wearline_part._fields import LIFE, NonNegative
from wearline_part._margins import Floats, Margin

LONGEST_LIFE_H = 1e9
LOG_EVEN_CHANCE = math.log(0.5)
OUTLIVED = Text("Fewer than half of such parts would have lasted this long. Check the inputs, and inspect the part.")


class LifeInputs(Inputs):
    age_h: NonNegative = Field(0, description="Running hours since the part was new.", json_schema_extra=LIFE)
    survival: float = Field(
        0.9, gt=0, lt=1, description="The required probability of no failure.", json_schema_extra=LIFE
    )


class LifeOutputs(Outputs):
    reliability_at_age: float | None = Field(None, description="The chance that a new part would have lasted so far.")
    life_at_survival_h: float | None = Field(
        None, description="The life from new at the required survival; empty if no limit is in sight."
    )
    residual_life_h: float | None = Field(
        None, description="The further life at that survival, for a part known to be sound today."
    )


class LifeLaw(ABC):
    """A reliability R(t) that starts at 1 and never rises."""

    @abstractmethod
    def _log_reliability(self, hours: float) -> float: ...

    @abstractmethod
    def _hours_at(self, log_reliabilities: Floats) -> Floats: ...

    @abstractmethod
    def pace_of(self, other: Self) -> float:
        """The hours under this law that do the damage of one hour under `other`."""

    def log_reliability(self, hours: float) -> float:
        return self._log_reliability(hours) if hours else 0.0

    def lives_after(self, age: float, survivals: Sequence[float]) -> Floats:
        """The further hours that a part sound at `age` lasts with each chance; infinite if no limit is in sight."""
        so_far = self.log_reliability(age)
        if not self._earns_credit(so_far):
            return np.zeros(len(survivals))
        with np.errstate(all="ignore"):
            further = np.fmax(self._hours_at(so_far + np.log(survivals)) - age, 0.0)
        return np.where(further > LONGEST_LIFE_H, np.inf, further)

    def equivalent_ages(self, stretches: Sequence[tuple[float, Self]]) -> list[float]:
        """Hours under this law that stand for so many hours under each of others, by each rule that may hold."""
        return [sum(hours * self.pace_of(law) for hours, law in stretches if hours)]

    def warnings(self, *lives_h: float | None) -> list[str]:
        """What limits the law, when it gives these lives from new."""
        return []

    def _earns_credit(self, log_reliability: float) -> bool:
        return log_reliability > -math.inf


@dataclass(frozen=True)
class FallingStrength(LifeLaw):
    """A safety factor that follows an S-N curve down as the cycles add up."""

    safety_factor: float
    margin: Margin
    curve: sn_curve.Curve
    cycles_per_h: float
    cap: float | None = None

    def life_factor(self, hours: float) -> float:
        return self.curve.life_factor(self.cycles_per_h * hours, self.cap)

    def pace_of(self, other: Self) -> float:
        stress_ratio = self.safety_factor / other.safety_factor
        return other.cycles_per_h / self.cycles_per_h * math.pow(stress_ratio, self.curve.exponent)

    def _log_reliability(self, hours: float) -> float:
        return self.margin.log_reliability(self.safety_factor * self.life_factor(hours))

    def _hours_at(self, log_reliabilities: Floats) -> Floats:
        life_factors = (self.margin.factors_at(log_reliabilities) / self.safety_factor).tolist()
        return np.array([self.curve.cycles_at_factor(one, self.cap) / self.cycles_per_h for one in life_factors])


def life_outputs(law: LifeLaw, given: LifeInputs, *, log_static: float = 0.0) -> tuple[dict[str, Any], list[str]]:
    """The fields of `LifeOutputs`, and their warnings. `log_static` is for criteria that do not age."""
    life = float(law.lives_after(0.0, [given.survival])[0])
    residual = float(law.lives_after(given.age_h, [given.survival])[0]) if given.age_h else life
    log_so_far = log_static + law.log_reliability(given.age_h)
    fields = {
        "reliability_at_age": math.exp(log_so_far),
        "life_at_survival_h": life if math.isfinite(life) else None,
        "residual_life_h": residual if math.isfinite(residual) else None,
    }
    return fields, [OUTLIVED] * (log_so_far < LOG_EVEN_CHANCE)
