"""A test of fixed size to accept or reject a delivery."""

from typing import Literal, Self

from pydantic import Field, model_validator
from scipy import special

from wearline.maths import binomial, chi_square
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, figure, method
from wearline_trial._fields import ConsumerRisk, ProducerRisk
from wearline_trial._numbers import TOLERANCE, fewest_specimens

MAX_SEARCHED_COUNT = 1000
_MAX_SPECIMENS = 10**15  # Not far beyond, floats no longer tell one whole number from the next.


class AcceptancePlanInputs(Inputs):
    indicator: Literal["reliability", "mtbf", "repair-time"] = Field(
        description="What the contract specifies: a reliability, a mean time between failures or a mean repair time."
    )
    rejectable_level: float = Field(gt=0, description="The specified value: a product only this good should fail.")
    acceptable_level: float = Field(
        gt=0, description="A product this good should pass. Often twice the MTBF, or half the repair time."
    )
    producer_risk: ProducerRisk = 0.2
    consumer_risk: ConsumerRisk = 0.2
    fixed_count: Count | None = Field(
        None, ge=0, le=10**6, description="The failures to allow or repairs to time. Left out, the least that serves."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.indicator == "repair-time":
            if self.acceptable_level >= self.rejectable_level:
                raise Refusal("acceptable_level", Text("must be below rejectable_level, as a shorter repair is better"))
            if self.fixed_count == 0:
                raise Refusal("fixed_count", Text("must be at least 1 repair"))
        elif self.acceptable_level <= self.rejectable_level:
            raise Refusal("acceptable_level", Text("must be above rejectable_level"))
        if self.indicator == "reliability" and self.acceptable_level >= 1:
            raise Refusal("acceptable_level", Text("is a reliability, so it must be below 1"))
        return self


class AcceptancePlanOutputs(Outputs):
    sample_size: int | None = Field(None, description="How many specimens to run, each for the required life.")
    total_time: float | None = Field(
        None, description="The running time of all machines together, or the time allowed for all the repairs."
    )
    allowed_failures: int | None = Field(None, description="Accept the delivery with no more failures than this.")
    repairs: int | None = Field(None, description="Accept the delivery if this many repairs fit in the total time.")
    actual_producer_risk: float = Field(description="The chance that this plan rejects the acceptable level.")
    actual_consumer_risk: float = Field(description="The chance that this plan accepts the rejectable level.")


@method("trial.acceptance-plan", answers="A fixed test to accept a delivery")
def acceptance_plan(given: AcceptancePlanInputs) -> AcceptancePlanOutputs:
    """B is the rejectable level, G the acceptable one and β the consumer's risk. For a count c, the test is sized to
    hold that risk, and the producer's risk follows:

        reliability   the fewest specimens n that, at B, show c failures or fewer with a probability of β or less;
                      the producer's risk is the binomial chance of more than c failures at G
        MTBF          T = B·χ²(1 − β; 2c + 2)/2; the Poisson chance of more than c failures when T/G are expected
        repair time   T = B·χ²(β; 2c)/2 for c repairs; the chance that χ² with 2c degrees of freedom exceeds 2T/G

    The plan takes the least c, up to 1000, that also holds the producer's risk.

    Valid for independent specimens, and for times between failures and repair times that are exponential. Repairs may
    be timed on faults that were put in for the purpose.

    Traps: for a repair time the better level is the smaller. The customary plans of 6, 14 and 20 repairs, for G = B/2
    at risks of 0.2, 0.1 and 0.05, each exceed the producer's risk; give a fixed count to see by how much.
    """
    plan_for = {"reliability": _reliability_plan, "mtbf": _mtbf_plan, "repair-time": _repair_plan}[given.indicator]
    allowed_risk = given.producer_risk + TOLERANCE
    if given.fixed_count is not None:
        plan = plan_for(given, given.fixed_count)
        if plan.actual_producer_risk > allowed_risk:
            plan.warnings.append(
                Text(
                    "With this count the producer's risk is {risk}, above the {producer_risk:g} asked for.",
                    risk=figure(plan.actual_producer_risk, digits=4),
                    producer_risk=given.producer_risk,
                )
            )
        return plan
    for count in range(1 if given.indicator == "repair-time" else 0, MAX_SEARCHED_COUNT + 1):
        plan = plan_for(given, count)
        if plan.actual_producer_risk <= allowed_risk:
            return plan
    raise Refusal(
        "acceptable_level",
        Text(
            "is too close to rejectable_level: no count up to {count} tells them apart at these risks",
            count=MAX_SEARCHED_COUNT,
        ),
    )


def _reliability_plan(given: AcceptancePlanInputs, failures: int) -> AcceptancePlanOutputs:
    poor, good = 1 - given.rejectable_level, 1 - given.acceptable_level
    size = fewest_specimens(failures, poor, given.consumer_risk, most=_MAX_SPECIMENS)
    if size is None:
        raise Refusal("rejectable_level", Text("is too close to 1 for any sample to prove"))
    return AcceptancePlanOutputs(
        sample_size=size,
        allowed_failures=failures,
        actual_producer_risk=binomial.more_than(failures, size, good),
        actual_consumer_risk=binomial.at_most(failures, size, poor),
    )


def _mtbf_plan(given: AcceptancePlanInputs, failures: int) -> AcceptancePlanOutputs:
    expected_if_poor = chi_square.upper_quantile(given.consumer_risk, 2 * failures + 2) / 2
    expected_if_good = given.rejectable_level / given.acceptable_level * expected_if_poor
    return AcceptancePlanOutputs(
        total_time=given.rejectable_level * expected_if_poor,
        allowed_failures=failures,
        actual_producer_risk=float(special.pdtrc(failures, expected_if_good)),
        actual_consumer_risk=given.consumer_risk,
    )


def _repair_plan(given: AcceptancePlanInputs, repairs: int) -> AcceptancePlanOutputs:
    quantile = chi_square.quantile(given.consumer_risk, 2 * repairs)
    levels = given.rejectable_level / given.acceptable_level
    return AcceptancePlanOutputs(
        total_time=given.rejectable_level * (quantile / 2),
        repairs=repairs,
        actual_producer_risk=chi_square.exceedance(levels * quantile, 2 * repairs),
        actual_consumer_risk=given.consumer_risk,
    )
