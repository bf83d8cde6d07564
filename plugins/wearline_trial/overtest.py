"""Reliability shown by a few specimens tested longer or harder than they will serve."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator
from scipy import special

from wearline.maths import binomial
from wearline.sdk import Inputs, Outputs, Refusal, Text, method, needed
from wearline_trial._fields import Confidence, Failed, Tested
from wearline_trial._life_laws import LAW_HELP, LawName, LifeCv, LifeLaw, LifeLogSd, WeibullShape, long_run_warnings
from wearline_trial._numbers import TOLERANCE


class OvertestInputs(Inputs):
    kind: Literal["longer", "harsher"] = Field(
        "longer", description="Whether the specimens ran beyond the required life, or beyond the specified level."
    )
    tested: Tested
    failures: Failed = 0
    confidence: Confidence = 0.9
    test_time: float | None = Field(
        None, gt=0, description="How long each specimen ran.", json_schema_extra={"when": {"kind": ["longer"]}}
    )
    required_life: float | None = Field(
        None, gt=0, description="The life to be proved.", json_schema_extra={"when": {"kind": ["longer"]}}
    )
    acceleration_factor: float = Field(
        1,
        gt=0,
        description="The service time that one unit of test time stands for; see trial.acceleration.",
        json_schema_extra={"when": {"kind": ["longer"]}},
    )
    life_law: LawName = Field("exponential", description=LAW_HELP, json_schema_extra={"when": {"kind": ["longer"]}})
    weibull_shape: WeibullShape = None
    life_log_sd: LifeLogSd = None
    life_cv: LifeCv = None
    test_scatter_ratio: float = Field(
        1,
        gt=0,
        description="The scatter of life on the rig, divided by that in service.",
        json_schema_extra={"when": {"kind": ["longer"], "life_law": ["lognormal", "normal"]}},
    )
    service_level: float | None = Field(
        None,
        description="The load, pressure or temperature to be withstood in service.",
        json_schema_extra={"when": {"kind": ["harsher"]}},
    )
    test_level: float | None = Field(
        None, description="The level applied on test.", json_schema_extra={"when": {"kind": ["harsher"]}}
    )
    direction: Literal["up", "down"] = Field(
        "up", description="Whether high or low levels do the harm.", json_schema_extra={"when": {"kind": ["harsher"]}}
    )
    level_sd: float | None = Field(
        None,
        gt=0,
        description="The root sum of squares of two standard deviations: of the level withstood and that applied.",
        json_schema_extra={"when": {"kind": ["harsher"]}},
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.failures >= self.tested:
            raise Refusal(
                "failures",
                Text("must be fewer than the {tested:,} tested: only survivors prove anything", tested=self.tested),
            )
        return self


class OvertestOutputs(Outputs):
    test_reliability_lower: float = Field(description="Lower bound on the reliability under the test's conditions.")
    life_ratio: float | None = Field(description="How many required lives each specimen's run stands for.")
    reliability_lower: float = Field(description="Lower bound for the required life, or at the service level.")


@method("trial.overtest", answers="Reliability shown by longer or harder tests")
def overtest(given: OvertestInputs) -> OvertestOutputs:
    """The test itself gives the exact binomial lower bound Rt, with the normal score zt. That is carried back to
    service. For a longer test, k = test time · acceleration factor / required life, and q is the scatter ratio:

        exponential             Rt^(1/k)
        Weibull, shape b        Rt^(k^−b)
        lognormal, log sd s     Φ(q·zt + ln(k)/s)
        normal, cv v            Φ((1 − (1 − q·v·zt)/k)/v)

    For a harsher test the bound is Φ(zt + Δ/level sd), where Δ is how far the test went beyond the service level.

    Valid for one failure mode whose scatter is known from like parts; trial.combined-evidence joins several modes.
    Machines run ahead of their fleet are such specimens, and the age that all of them have reached is the test time.

    Traps: one law fitted to mixed modes overstates the reliability, since the mode that ends most tests need not be the
    one that fails early. The level sd is in the unit of the level: to turn the sd of a clearance into one of
    temperature, divide it by the diameter and by the difference of the expansion coefficients.
    """
    on_test = binomial.reliability_lower(given.tested, given.failures, given.confidence)
    warnings: list[str] = [Text("The confidence covers the small sample only: the scatter is taken as known.")]
    if given.kind == "longer":
        ratio = _life_ratio(given)
        law = LifeLaw.of(given.life_law, given)
        law.check_reaches(on_test, given.test_scatter_ratio)
        in_service = law.over_shorter_run(on_test, ratio, given.test_scatter_ratio)
        warnings += long_run_warnings(ratio)
    else:
        ratio = None
        in_service = float(special.ndtr(float(special.ndtri(on_test)) + _excess_in_sds(given)))
    return OvertestOutputs(
        test_reliability_lower=on_test, life_ratio=ratio, reliability_lower=in_service, warnings=warnings
    )


def _life_ratio(given: OvertestInputs) -> float:
    run, required = (needed(given, name, Text("for a longer test")) for name in ("test_time", "required_life"))
    ratio = run * given.acceleration_factor / required
    if ratio < 1 - TOLERANCE:
        raise Refusal(
            "test_time", Text("stands for only {ratio:.6g} of the required life, and must cover all of it", ratio=ratio)
        )
    if math.isinf(ratio):
        raise Refusal("test_time", Text("stands for too many lives to compute with"))
    return max(1.0, ratio)


def _excess_in_sds(given: OvertestInputs) -> float:
    service, test, sd = (
        needed(given, name, Text("for a harsher test")) for name in ("service_level", "test_level", "level_sd")
    )
    excess = test - service if given.direction == "up" else service - test
    if excess < 0:
        raise Refusal(
            "test_level",
            Text("is milder than service, given that the harmful direction is {direction}", direction=given.direction),
        )
    return excess / sd
