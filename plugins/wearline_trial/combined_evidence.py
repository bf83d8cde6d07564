"""One bound for a machine from calculations and tests of its failure modes."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Outputs, Refusal, Text, method
from wearline_trial._fields import Name


class Criterion(Inputs):
    name: Name = Field(description="The failure mode.")
    source: Literal["calculated", "tested"] = Field(description="Where its reliability comes from.")
    reliability: float = Field(gt=0, le=1, description="The calculated value, or the lower bound that a test gave.")
    observed_reliability: float = Field(
        1,
        gt=0,
        le=1,
        description="The share of specimens that survived the test.",
        json_schema_extra={"when": {"source": ["tested"]}},
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.source == "tested" and self.reliability > self.observed_reliability:
            raise Refusal("reliability", Text("is a lower bound, so it cannot be above observed_reliability"))
        return self


class CombinedEvidenceInputs(Inputs):
    criteria: list[Criterion] = Field(
        min_length=1,
        max_length=1000,
        description="One row for each failure mode, all for the same life and load, and all tests at one confidence. "
        "For the machine, think of lost accuracy, efficiency or output, noise, vibration and running cost; for parts, "
        "of yield, fatigue, creep and brittle fracture; for fixed joints, of slip, loosening and leaks; for moving "
        "ones, of wear, seizure, fretting and thermal pinching.",
    )


class CombinedEvidenceOutputs(Outputs):
    calculated_part: float = Field(description="The reliability of all the calculated modes together.")
    tested_part: float = Field(description="The lower bound for all the tested modes together.")
    reliability_lower: float = Field(description="The lower bound for the machine, at the confidence of the tests.")
    governing: str = Field(description="The failure mode with the lowest reliability.")


@method("trial.combined-evidence", answers="One bound from calculations and tests")
def combined_evidence(given: CombinedEvidenceInputs) -> CombinedEvidenceOutputs:
    """Each tested mode has a lower bound L and an observed share of survivors E:

        calculated part = product of the calculated reliabilities
        tested part = (product of every E) · (least L/E)
        bound for the machine = calculated part · tested part

    If nothing failed on test, the tested part is the least L.

    Valid for modes that fail independently, which is fair only when the load is fixed. If specimens failed, the tested
    part is a customary approximation and not an exact bound.

    Traps: multiplying the tested bounds counts the same sampling doubt many times over. Machines that survive a test
    have survived every mode at once, so the whole has the same bound as each mode.
    """
    tested = [row for row in given.criteria if row.source == "tested"]
    calculated_part = math.prod(row.reliability for row in given.criteria if row.source == "calculated")
    observed = math.prod(row.observed_reliability for row in tested)
    tested_part = observed * min((row.reliability / row.observed_reliability for row in tested), default=1)
    warnings = []
    if not tested:
        warnings.append(Text("No mode was tested, so this is a calculated reliability and not a confidence bound."))
    if observed < 1:
        warnings.append(Text("Some specimens failed on test, so the combined bound is only a rough one."))
    return CombinedEvidenceOutputs(
        calculated_part=calculated_part,
        tested_part=tested_part,
        reliability_lower=calculated_part * tested_part,
        governing=min(given.criteria, key=lambda row: row.reliability).name,
        warnings=warnings,
    )
