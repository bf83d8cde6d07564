"""Series elements that tend to fail together."""

import math
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Outputs, Refusal, Text, figure, method
from wearline_system._items import Probability

_MAX_ELEMENTS = 1000


class CorrelatedInputs(Inputs):
    reliabilities: list[Probability] = Field(
        min_length=2, max_length=_MAX_ELEMENTS, description="Each element's chance of lasting the same mission."
    )
    coupling: float | None = Field(None, ge=0, le=1, description="From 0, independent, to 1, fully tied.")
    conditional_failure: list[Annotated[list[Probability], Field(max_length=_MAX_ELEMENTS)]] | None = Field(
        None,
        max_length=_MAX_ELEMENTS,
        description="In place of the coupling: the chance that the row's element fails if the column's has.",
    )

    @model_validator(mode="after")
    def _check_coupling(self) -> Self:
        matrix, size = self.conditional_failure, len(self.reliabilities)
        if (self.coupling is None) == (matrix is None):
            raise Refusal("coupling", Text("give either this or conditional_failure, and not both"))
        if matrix is not None and [len(row) for row in matrix] != [size] * size:
            raise Refusal("conditional_failure", Text("must have {size} rows of {size} numbers", size=size))
        return self


class CorrelatedOutputs(Outputs):
    reliability: float = Field(description="The estimated chance that all the elements last.")
    coupling: float = Field(description="The coupling used.")
    independent_reliability: float = Field(description="The lower limit, for independent elements.")
    weakest_reliability: float = Field(description="The upper limit, for fully tied ones.")


@method("system.correlated-series", answers="Series elements that tend to fail together")
def correlated_series(given: CorrelatedInputs) -> CorrelatedOutputs:
    """The reliability is Π R + K·(min R − Π R): the coupling K slides it from the product to the weakest element.
    From a matrix, K is the mean, off the diagonal, of max(0, entry − (1 − R))/R, where R belongs to the entry's row.

    Valid as a first estimate between two true limits, and can be applied level by level in an assembly. Where a
    shared load is the tie, system.common-load is exact.

    Traps: an independent element's entries are its own failure probability, and not 0; a plain mean of the entries
    would flatter the system. The matrix rule has no published check, so give the coupling if you can.
    """
    independent, weakest = math.prod(given.reliabilities), min(given.reliabilities)
    coupling = given.coupling or 0.0
    if given.conditional_failure is not None:
        coupling = _coupling(given.reliabilities, given.conditional_failure)
    return CorrelatedOutputs(
        reliability=min(independent + coupling * (weakest - independent), weakest),
        coupling=coupling,
        independent_reliability=independent,
        weakest_reliability=weakest,
        warnings=[
            Text(
                "This is an interpolation between {independent}, for independent elements, and {weakest}, for "
                "the weakest alone.",
                independent=figure(independent, digits=6),
                weakest=figure(weakest, digits=6),
            )
        ],
    )


def _coupling(reliabilities: Sequence[float], matrix: Sequence[Sequence[float]]) -> float:
    ties = [
        max(0, reliability - (1 - entry)) / reliability if reliability else 0.0
        for row, reliability in enumerate(reliabilities)
        for column, entry in enumerate(matrix[row])
        if column != row
    ]
    return math.fsum(ties) / len(ties)
