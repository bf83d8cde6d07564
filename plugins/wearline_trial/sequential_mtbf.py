"""Wald's sequential test of a mean time between failures."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from wearline.maths import chi_square
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_trial._fields import ConsumerRisk, ProducerRisk
from wearline_trial._numbers import MAX_COUNT, TOLERANCE

MAX_FAILURES = 1000

Decision = Literal["accept", "reject", "continue"]


class SequentialMtbfInputs(Inputs):
    rejectable_mtbf: float = Field(
        gt=0, title="Rejectable MTBF", description="The specified value: a product only this good should fail."
    )
    acceptable_mtbf: float | None = Field(
        None,
        gt=0,
        title="Acceptable MTBF",
        description="A product this good should pass. Usually 1.5 times the rejectable or more; twice if left out.",
    )
    producer_risk: ProducerRisk = 0.2
    consumer_risk: ConsumerRisk = 0.2
    truncate: bool = Field(True, description="Whether the test ends at a greatest time and number of failures.")
    total_time: float = Field(0, ge=0, description="Running time so far, of all the machines together.")
    failures: Count = Field(0, ge=0, le=MAX_COUNT, description="Failures so far.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.acceptable_mtbf is not None and self.acceptable_mtbf <= self.rejectable_mtbf:
            raise Refusal("acceptable_mtbf", Text("must be above rejectable_mtbf"))
        return self


class SequentialMtbfOutputs(Outputs):
    time_per_failure: float = Field(description="How far each failure moves both boundaries.")
    max_failures: int = Field(description="A truncated test rejects at this many failures.")
    max_time: float = Field(description="A truncated test accepts at this total time.")
    accept_times: list[float] = Field(description="With 0, 1, 2… failures, accept on reaching this total time.")
    reject_times: list[float] = Field(description="Reject if 0, 1, 2… failures have come before this total time.")
    decision: Decision = Field(description="The verdict on the time and failures so far.")
    time_to_accept: float | None = Field(description="The further running without a failure that would accept.")


@method("trial.sequential-mtbf", answers="Accept, reject or keep testing an MTBF")
def sequential_mtbf(given: SequentialMtbfInputs) -> SequentialMtbfOutputs:
    """B is the rejectable MTBF, G the acceptable one, α the producer's risk and β the consumer's. With g = 1/B − 1/G
    and s = ln(G/B)/g, the boundaries in total running time after j failures are

        accept from   A(j) = s·j + ln((1 − α)/β)/g
        reject below  J(j) = s·j − ln((1 − β)/α)/g, or 0 if that is less

    A truncated test also rejects at r failures and accepts at the time T = G·χ²(α; 2r)/2, where r is the least count
    with χ²(α; 2r)/χ²(1 − β; 2r) ≥ B/G.

    Valid for a constant failure rate. Judge just before and just after each failure, in the order that they happened.

    Traps: the first verdict stands, whatever happens later, and this calculation sees only the totals that it is given.
    The risks are nominal: the default truncated plan runs at about 0.20 for the producer and 0.22 for the consumer.
    """
    poor = given.rejectable_mtbf
    good = 2 * poor if given.acceptable_mtbf is None else given.acceptable_mtbf
    alpha, beta = given.producer_risk, given.consumer_risk
    if math.isinf(good / poor):
        raise Refusal("acceptable_mtbf", Text("is too large beside rejectable_mtbf to compute with"))
    max_failures = _max_failures(poor / good, alpha, beta)
    max_time = good * (chi_square.quantile(alpha, 2 * max_failures) / 2)

    # Worked in logarithms of the likelihood ratio, each unit of which is 1/g of running time.
    time_per_unit = poor * (good / (good - poor))
    if math.isinf(time_per_unit):
        raise Refusal("rejectable_mtbf", Text("is too large to compute with"))
    per_failure = math.log1p((good - poor) / poor)

    def accept_time(failures: int) -> float:
        time = (per_failure * failures + math.log1p(-alpha) - math.log(beta)) * time_per_unit
        return min(time, max_time) if given.truncate else time

    def reject_time(failures: int) -> float:
        evidence = per_failure * failures - math.log1p(-beta) + math.log(alpha)
        return evidence * time_per_unit if evidence > TOLERANCE else 0.0

    decision: Decision
    if given.truncate and given.failures >= max_failures:
        decision = "reject"
    elif given.total_time >= accept_time(given.failures):
        decision = "accept"
    else:
        decision = "reject" if given.total_time < reject_time(given.failures) else "continue"
    return SequentialMtbfOutputs(
        time_per_failure=per_failure * time_per_unit,
        max_failures=max_failures,
        max_time=max_time,
        accept_times=[accept_time(count) for count in range(max_failures)],
        reject_times=[reject_time(count) for count in range(max_failures)],
        decision=decision,
        time_to_accept=None if decision == "reject" else max(0.0, accept_time(given.failures) - given.total_time),
    )


def _max_failures(poor_over_good: float, alpha: float, beta: float) -> int:
    for count in range(1, MAX_FAILURES + 1):
        if chi_square.quantile(alpha, 2 * count) / chi_square.upper_quantile(beta, 2 * count) >= poor_over_good:
            return count
    raise Refusal(
        "acceptable_mtbf",
        Text(
            "is too close to rejectable_mtbf: the test could need over {max_failures} failures",
            max_failures=MAX_FAILURES,
        ),
    )
