"""How many specimens to test."""

import math
from typing import Literal

from pydantic import Field
from scipy import special

from wearline.maths import binomial
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method, needed
from wearline_trial._fields import Confidence
from wearline_trial._life_laws import LAW_HELP, LawName, LifeCv, LifeLaw, LifeLogSd, WeibullShape, long_run_warnings
from wearline_trial._numbers import fewest_specimens

MAX_SPECIMENS = 10**8


class SampleSizeInputs(Inputs):
    goal: Literal["demonstrate", "estimate"] = Field(
        "demonstrate", description="Prove that the reliability reaches a target, or measure it to a given precision."
    )
    target_reliability: float = Field(
        gt=0, lt=1, description="The reliability to prove over the required life; for an estimate, the one expected."
    )
    confidence: Confidence = 0.9
    allowed_failures: Count = Field(
        0,
        ge=0,
        lt=MAX_SPECIMENS,
        description="The most failures with which the test still passes.",
        json_schema_extra={"when": {"goal": ["demonstrate"]}},
    )
    life_ratio: float = Field(
        1,
        gt=0,
        description="Each specimen's run, times any acceleration factor, divided by the required life.",
        json_schema_extra={"when": {"goal": ["demonstrate"]}},
    )
    life_law: LawName | None = Field(
        None,
        description=f"{LAW_HELP} Exponential if left out, but a test shorter than the required life must name one.",
        json_schema_extra={"when": {"goal": ["demonstrate"]}},
    )
    weibull_shape: WeibullShape = None
    life_log_sd: LifeLogSd = None
    life_cv: LifeCv = None
    true_reliability: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="What the maker believes the product achieves, to find its chance of passing.",
        json_schema_extra={"when": {"goal": ["demonstrate"]}},
    )
    interval_width: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="How far apart the upper and lower bounds may be.",
        json_schema_extra={"when": {"goal": ["estimate"]}},
    )


class SampleSizeOutputs(Outputs):
    sample_size: int = Field(description="How many specimens to test.")
    test_reliability: float | None = Field(None, description="The target, restated for the length of the test.")
    achieved_confidence: float | None = Field(None, description="The confidence that this whole number gives.")
    total_lives: float | None = Field(None, description="The effort of the whole test, in required lives.")
    pass_probability: float | None = Field(None, description="The chance of passing at the true reliability.")


@method("trial.sample-size", answers="How many specimens to test")
def sample_size(given: SampleSizeInputs) -> SampleSizeOutputs:
    """To demonstrate a reliability R, it is first restated for a test that lasts k required lives:

        exponential             Rt = R^k
        Weibull, shape b        Rt = R^(k^b)
        lognormal, log sd s     Rt = Φ(z(R) − ln(k)/s)
        normal, cv v            Rt = Φ((1 − k·(1 − z(R)·v))/v)

    The sample is the least n for which a product just at Rt would show no more than the allowed failures with a
    binomial probability of 1 − confidence or less. With none allowed, n = ln(1 − confidence)/ln(Rt), rounded up.
    The chance of passing is the same binomial probability at the true reliability, restated likewise.

    To estimate R between bounds d apart, each one-sided, n = 4·z(confidence)²·R·(1 − R)/d², rounded up.

    Valid for independent specimens, up to 100 million of them. Unless k is 1 the law and its scatter must be known,
    and the further k is from 1 the more they matter. An estimate needs over 10 expected failures and 10 survivors.

    Traps: tables that round to the nearest give 229 for 0.99 at confidence 0.9, which falls short; it takes 230. Only
    under the exponential law do specimens and time trade one for one; with wear-out a longer run saves far more. The
    plan that allows no failure is the cheapest, and the likeliest to fail a good product.
    """
    return _to_demonstrate(given) if given.goal == "demonstrate" else _to_estimate(given)


def _to_demonstrate(given: SampleSizeInputs) -> SampleSizeOutputs:
    ratio, allowed = given.life_ratio, given.allowed_failures
    if ratio < 1 and given.life_law is None:
        raise Refusal(
            "life_law", Text("is required for a test shorter than the required life, which may miss wear-out")
        )
    law = LifeLaw.of(given.life_law or "exponential", given)
    law.check_reaches(given.target_reliability)
    test_reliability, failure_probability = law.over_longer_run(given.target_reliability, ratio)
    size = fewest_specimens(allowed, failure_probability, 1 - given.confidence, most=MAX_SPECIMENS)
    if size is None:
        raise Refusal(
            "target_reliability",
            Text("would take over {max_specimens:,} specimens to prove by this test", max_specimens=MAX_SPECIMENS),
        )

    warnings = long_run_warnings(ratio)
    if ratio < 1:
        warnings.append(
            Text("The test stops short of the required life, so the answer leans on the assumed law and scatter.")
        )
    passing = None
    if given.true_reliability is not None:
        if ratio == 1 or law.can_reach(given.true_reliability):
            passing = binomial.at_most(allowed, size, law.over_longer_run(given.true_reliability, ratio)[1])
        else:
            warnings.append(
                Text("A normal law this wide cannot have that true reliability, so no chance of passing is given.")
            )
    if passing is not None and passing < 0.8:
        warnings.append(
            Text("A product as good as its maker believes has only a {passing:.1%} chance of passing.", passing=passing)
        )
    return SampleSizeOutputs(
        sample_size=size,
        test_reliability=test_reliability,
        achieved_confidence=binomial.more_than(allowed, size, failure_probability),
        total_lives=size * ratio,
        pass_probability=passing,
        warnings=warnings,
    )


def _to_estimate(given: SampleSizeInputs) -> SampleSizeOutputs:
    expected = given.target_reliability
    spread = 2 * float(special.ndtri(given.confidence)) / needed(given, "interval_width", Text("for an estimate"))
    exact_size = expected * (1 - expected) * spread * spread
    if exact_size > MAX_SPECIMENS:
        raise Refusal(
            "target_reliability",
            Text("would take over {max_specimens:,} specimens at this interval_width", max_specimens=MAX_SPECIMENS),
        )
    size = max(1, math.ceil(exact_size))
    warnings = []
    if round(size * min(expected, 1 - expected), 9) <= 10:
        warnings.append(
            Text("With 10 or fewer failures or survivors expected, this sample size is only a rough guide.")
        )
    return SampleSizeOutputs(sample_size=size, warnings=warnings)
