"""Indicators from failures counted by interval."""

import math
from itertools import accumulate, pairwise
from typing import Annotated, Self

from pydantic import BaseModel, Field, model_validator

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_life._fields import MAX_COUNT, counted


class TableInputs(Inputs):
    units: Count = Field(ge=1, le=MAX_COUNT, description="The items that went to work together.")
    interval_ends: list[Annotated[float, Field(gt=0)]] = Field(
        min_length=1, max_length=10_000, description="The age at which each interval ends. The first starts at 0."
    )
    failures: list[Annotated[Count, Field(ge=0, le=MAX_COUNT)]] = Field(
        max_length=10_000, description="The failures in each interval."
    )
    replaced: bool = Field(False, description="Whether failed items were repaired or replaced, and so kept at work.")

    @model_validator(mode="after")
    def _check_counts(self) -> Self:
        if any(end <= start for start, end in pairwise(self.interval_ends)):
            raise Refusal("interval_ends", Text("must rise"))
        if len(self.failures) != len(self.interval_ends):
            raise Refusal(
                "failures", Text("needs one count for each of the {count} intervals", count=len(self.interval_ends))
            )
        if not self.replaced and sum(self.failures) > self.units:
            raise Refusal(
                "failures", Text("add up to more than the {units} units, which were not replaced", units=self.units)
            )
        return self


class Interval(BaseModel, defer_build=True):
    end: float = Field(description="The age at the end of the interval.")
    survivors: int | None = Field(None, description="The items still working then.")
    reliability: float | None = Field(None, description="Their share of all items.")
    failure_probability: float | None = Field(None, description="The share that have failed by then.")
    density: float | None = Field(None, description="Failures per unit of age, for each item that started.")
    hazard: float | None = Field(None, description="Failures per unit of age, for each item still working.")
    flow: float | None = Field(None, description="With replacement: failures per unit of age in each position.")
    failures_per_unit: float | None = Field(None, description="With replacement: failures so far in each position.")


class TableOutputs(Outputs):
    rows: list[Interval] = Field(description="One row for each interval.")
    mean_life: float | None = Field(description="The mean life, if every item failed and none was replaced.")
    life_sd: float | None = Field(description="The standard deviation of those lives.")
    mtbf: float | None = Field(title="MTBF", description="With replacement: the mean running between failures.")


@method("life.table", answers="Indicators from failures counted by interval")
def table(given: TableInputs) -> TableOutputs:
    """Of N items, n fail in an interval of length Δ, and c have failed by its end. Then the reliability is 1 − c/N,
    the density n/(N·Δ), and the hazard n/(M·Δ), with M the mean of the numbers working at its start and its end. The
    mean life and its deviation (over N − 1) place each failure in the middle of its interval. If failed items are
    replaced, the flow is n/(N·Δ), and the MTBF is N times the last age over all the failures.

    Valid for a batch that started together and was watched to the last age. It assumes no law. If any item was
    withdrawn or is younger, use life.fit.

    Traps: density is per item that started, hazard per item still working. Tables that divide by the number at the
    interval's start give a lower hazard.
    """
    spans, totals = list(pairwise([0.0, *given.interval_ends])), list(accumulate(given.failures))
    rows = [_row(given, *span, *counts) for span, *counts in zip(spans, given.failures, totals, strict=True)]
    mean = sd = None
    if not given.replaced and totals[-1] == given.units:
        lives = [(start / 2 + end / 2, count) for (start, end), count in zip(spans, given.failures, strict=True)]
        mean = sum(life * (count / given.units) for life, count in lives)
        if given.units > 1:
            sd = math.hypot(*((life - mean) * math.sqrt(count / (given.units - 1)) for life, count in lives))
    few = Text(
        "With only {counted} these figures are rough; 20 or more are needed.", counted=counted(given.units, "unit")
    )
    return TableOutputs(
        rows=rows,
        mean_life=mean,
        life_sd=sd,
        mtbf=given.units / totals[-1] * given.interval_ends[-1] if given.replaced and totals[-1] else None,
        warnings=[few] if given.units < 20 else [],
    )


def _row(given: TableInputs, start: float, end: float, failures: int, so_far: int) -> Interval:
    density = failures / given.units / (end - start)
    if given.replaced:
        return Interval(end=end, flow=density, failures_per_unit=so_far / given.units)
    survivors = given.units - so_far
    working = survivors + failures / 2
    return Interval(
        end=end,
        survivors=survivors,
        reliability=survivors / given.units,
        failure_probability=so_far / given.units,
        density=density,
        hazard=failures / working / (end - start) if working else None,
    )
