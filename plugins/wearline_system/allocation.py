"""Each element's share of a reliability target."""

import math

from pydantic import BaseModel, Field

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_system._items import MAX_COUNT, MAX_ITEMS, Named, require_unique


class Sharer(Named):
    count: Count = Field(1, ge=1, le=MAX_COUNT, description="How many such elements there are.")
    weight: float = Field(1, gt=0, description="One element's relative share of the failures, such as its past rate.")
    reliability: float | None = Field(None, gt=0, le=1, description="Its reliability, if that is already fixed.")


class AllocationInputs(Inputs):
    target_reliability: float = Field(gt=0, lt=1, description="The chance with which the whole must last the mission.")
    elements: list[Sharer] = Field(min_length=1, max_length=MAX_ITEMS, description="The elements, all in series.")
    horizon: float | None = Field(None, gt=0, description="The length of the mission.")


class Share(BaseModel, defer_build=True):
    name: str = Field(description="The element.")
    reliability: float = Field(description="The reliability that one such element must have.")
    failure_probability: float = Field(description="The chance of failure that it is allowed.")
    mtbf: float | None = Field(title="MTBF", description="The least MTBF that gives this at a constant rate.")


class AllocationOutputs(Outputs):
    elements: list[Share] = Field(description="What is required of one element of each row.")


@method("system.allocation", answers="Each element's share of a reliability target")
def allocation(given: AllocationInputs) -> AllocationOutputs:
    """The target allows a hazard of −ln(target). The elements with a fixed reliability take −count·ln(reliability)
    of it, and leave H. Every other element gets the reliability exp(−H·weight/Σ count·weight), which at a constant
    rate needs an MTBF of −horizon/ln(reliability). With n equal elements, each gets the n-th root of the target.

    Valid for independent elements in series.

    Traps: weight is leave to fail, so give a small one to whatever guards safety.
    """
    require_unique(given.elements, "elements")
    free = [one for one in given.elements if one.reliability is None]
    if not free:
        raise Refusal("elements", Text("all have a fixed reliability, so there is nothing to share out"))
    allowed = -math.log(given.target_reliability)
    budget = allowed + sum(one.count * math.log(one.reliability) for one in given.elements if one.reliability)
    if budget <= 0:
        raise Refusal("target_reliability", Text("is already used up by the elements whose reliability is fixed"))
    heaviest = max(one.weight for one in free)
    per_weight = budget / sum(one.count * (one.weight / heaviest) for one in free)

    def share(one: Sharer) -> Share:
        hazard = abs(math.log(one.reliability)) if one.reliability else per_weight * (one.weight / heaviest)
        return Share(
            name=one.name,
            reliability=one.reliability or math.exp(-hazard),
            failure_probability=-math.expm1(-hazard),
            mtbf=given.horizon / hazard if given.horizon and hazard else None,
        )

    return AllocationOutputs(elements=[share(one) for one in given.elements])
