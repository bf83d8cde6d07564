"""Availability of a line with repairs, spare units and buffers."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from pydantic import BaseModel, Field, model_validator

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_system._items import Named, require_unique

_MAX_UNITS = 10_000


class Stage(Named):
    mtbf_h: float = Field(gt=0, title="MTBF", description="The mean time between failures of one working unit.")
    mttr_h: float = Field(gt=0, title="MTTR", description="The mean time to repair one unit.")
    units: Count = Field(1, ge=1, le=_MAX_UNITS, description="The units installed.")
    required: Count = Field(1, ge=1, le=_MAX_UNITS, description="How many of them must work.")
    idle_factor: float = Field(1, ge=0, le=1, description="A spare's failure rate over a working unit's; 0 if cold.")
    crews: Count = Field(1, ge=1, le=_MAX_UNITS, description="How many of its units can be under repair at once.")
    buffer_after: bool = Field(False, description="Whether a large and reliable buffer follows it.")

    @model_validator(mode="after")
    def _check_units(self) -> Self:
        if self.required > self.units:
            raise Refusal("required", Text("is more than the {units} installed", units=self.units))
        return self


class LineInputs(Inputs):
    stages: list[Stage] = Field(min_length=1, max_length=500, description="The stages, in the order of flow.")
    stop_together: bool = Field(True, description="Whether the other stages stand, and cannot fail, while one is down.")
    horizon_h: float | None = Field(None, gt=0, description="A run to be made with no stop.")


class StageFigures(BaseModel, defer_build=True):
    availability: float = Field(description="The share of time for which the stage can work.")
    mtbf_h: float | None = Field(title="MTBF", description="Its mean running between stops.")
    mttr_h: float = Field(title="MTTR", description="The mean length of a stop.")
    first_failure_h: float | None = Field(description="The mean time to its first stop, from all units sound.")


class LineOutputs(Outputs):
    stages: list[StageFigures] = Field(description="Each stage as a whole.")
    availability: float = Field(description="The availability of the line with no buffers.")
    mtbf_h: float | None = Field(title="MTBF", description="Its mean running between stops.")
    reliability: float | None = Field(description="Its chance of making the run.")
    section_availabilities: list[float] = Field(description="The availability of each section between buffers.")
    buffered_availability: float = Field(description="The most that unlimited buffers give: the worst section's.")
    buffered_reliability: float | None = Field(description="The worst section's chance of making the run.")


class _Figures(NamedTuple):
    availability: float
    mtbf_h: float
    reliability: float | None


@method("system.repairable-line", answers="Line availability with spare units and buffers")
def repairable_line(given: LineInputs) -> LineOutputs:
    """A stage needs k of its n units, so it has m = n − k spares and stops at m + 1 failures. With j failed, another
    fails at the rate λ(j) = (k + (m − j)·idle factor)/MTBF, and one is mended at μ(j) = min(j, crews)/MTTR. The states
    have the weights w(0) = 1 and w(j + 1) = w(j)·λ(j)/μ(j + 1), with running totals W. The stage's MTBF is
    W(m)/(w(m)·λ(m)), its MTTR 1/μ(m + 1), and its time to a first stop Σ W(j)/(w(j)·λ(j)).

    A line or section has the availability 1/(1 + Σ MTTR/MTBF) if its stages stop together, and otherwise the product
    of theirs. Its rate of stops is the sum of the stages', and its reliability exp(−rate·horizon).

    Valid in the long run, for constant rates of failure and repair, where each failure is seen at once.

    Traps: the two rules differ; four stages of 0.9 give 0.692 or 0.656. For a spare that is found dead only at a
    check, use system.block-diagram, with the time between checks as the mission.
    """
    require_unique(given.stages, "stages")
    solved = [_solve(stage) for stage in given.stages]
    ends = [place for place, stage in enumerate(given.stages[:-1], 1) if stage.buffer_after]
    sections = [_in_series(solved[start:end], given) for start, end in zip([0, *ends], [*ends, None], strict=True)]
    line = _in_series(solved, given)
    warnings = []
    if ends:
        warnings.append(Text("A real buffer is limited, and gives a result between the plain and the buffered figure."))
    if any(stage.units > stage.required for stage in given.stages):
        warnings.append(Text("With spare units the reliability is an approximation for the long run."))
    return LineOutputs(
        stages=[figures for figures, _, _ in solved],
        availability=line.availability,
        mtbf_h=line.mtbf_h,
        reliability=line.reliability,
        section_availabilities=[section.availability for section in sections],
        buffered_availability=min(section.availability for section in sections),
        buffered_reliability=min(section.reliability or 0.0 for section in sections) if given.horizon_h else None,
        warnings=warnings,
    )


def _solve(stage: Stage) -> tuple[StageFigures, float, float]:
    """The figures, the rate of stops, and the time down per unit of time up. In logarithms, as weights run wild."""
    spares = stage.units - stage.required
    failed = np.arange(spares + 1)
    failing = np.log(stage.required + (spares - failed) * stage.idle_factor) - math.log(stage.mtbf_h)
    mending = np.log(np.minimum(failed + 1, stage.crews)) - math.log(stage.mttr_h)
    weights = np.append(0.0, np.cumsum(failing - mending)[:-1])
    passages = np.logaddexp.accumulate(weights) - weights - failing
    with np.errstate(over="ignore"):
        mtbf, rate, lost = np.exp([passages[-1], -passages[-1], -passages[-1] - mending[-1]]).tolist()
        first = float(np.exp(passages).sum())
    mttr = stage.mttr_h / min(spares + 1, stage.crews)
    if not spares:
        mtbf = first = stage.mtbf_h / stage.required
    return StageFigures(availability=1 / (1 + lost), mtbf_h=mtbf, mttr_h=mttr, first_failure_h=first), rate, lost


def _in_series(stages: Sequence[tuple[StageFigures, float, float]], given: LineInputs) -> _Figures:
    figures, rates, lost = zip(*stages, strict=True)
    rate = sum(rates)
    return _Figures(
        1 / (1 + sum(lost)) if given.stop_together else math.prod(stage.availability for stage in figures),
        1 / rate if rate else math.inf,
        math.exp(-rate * given.horizon_h) if given.horizon_h else None,
    )
