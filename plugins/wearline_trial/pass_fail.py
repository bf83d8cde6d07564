"""What reliability a pass/fail test has shown."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator
from scipy import special

from wearline.maths import binomial
from wearline.sdk import Inputs, Outputs, Refusal, Text, method
from wearline_trial._fields import Confidence, Failed, Tested, TwoSided, one_sided


class PassFailInputs(Inputs):
    tested: Tested
    failures: Failed = 0
    confidence: Confidence = 0.9
    two_sided: TwoSided = False
    approach: Literal["exact", "normal"] = Field(
        "exact", description="The exact binomial bounds, or the normal approximation found in older reports."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.failures > self.tested:
            raise Refusal("failures", Text("cannot be more than the {tested:,} tested", tested=self.tested))
        if self.approach == "normal" and min(self.failures, self.tested - self.failures) <= 10:
            raise Refusal("approach", Text("normal needs more than 10 failures and more than 10 survivors; use exact"))
        return self


class PassFailOutputs(Outputs):
    reliability: float = Field(description="The share of specimens that survived.")
    reliability_lower: float = Field(description="The true reliability is at least this, at the given confidence.")
    reliability_upper: float = Field(description="The true reliability is at most this, at the given confidence.")


@method("trial.pass-fail-bounds", answers="Reliability shown by a pass/fail test")
def pass_fail_bounds(given: PassFailInputs) -> PassFailOutputs:
    """Of n specimens m failed, so the observed reliability is P = 1 − m/n. Each bound has the level a, which is the
    confidence, or (1 + confidence)/2 if it is two-sided. The exact (Clopper–Pearson) bounds are beta quantiles:

        lower = Beta⁻¹(1 − a; n − m, m + 1), or 0 if all failed
        upper = Beta⁻¹(a; n − m + 1, m), or 1 if none failed

    With no failures the lower bound is (1 − a)^(1/n). The normal approximation is P ∓ z(a)·√(P(1 − P)/n), kept
    within 0 to 1.

    Valid for specimens picked at random and each run for the whole required life. From plant records, count the parts
    that reached the age in question or failed before it, and leave out younger ones that still run.

    Traps: two one-sided bounds at 0.9 enclose 80 %, not 90 %. The normal lower bound flatters the product: 20 failures
    in 100 give 0.734 at confidence 0.95, where the exact bound is 0.723.
    """
    level = one_sided(given.confidence, given.two_sided)
    observed = (given.tested - given.failures) / given.tested
    if given.approach == "exact":
        lower = binomial.reliability_lower(given.tested, given.failures, level)
        upper = binomial.reliability_upper(given.tested, given.failures, level)
    else:
        margin = float(special.ndtri(level)) * math.sqrt(observed * given.failures) / given.tested
        lower, upper = max(0.0, observed - margin), min(1.0, observed + margin)
    return PassFailOutputs(
        reliability=observed,
        reliability_lower=lower,
        reliability_upper=upper,
        warnings=[
            Text("The sample should be under a tenth of its batch; for a larger share these bounds are too cautious.")
        ],
    )
