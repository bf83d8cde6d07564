"""Inputs and checks that several methods share."""

import math
from typing import Annotated, Literal

from pydantic import Field

from wearline.maths import conditional_life, distributions
from wearline.sdk import Refusal, Text, figure

MAX_COUNT = 10**9

Survival = Annotated[float, Field(gt=0, lt=1, description="The required chance of no failure: 0.9 gives the B10 life.")]
Confidence = Annotated[float, Field(ge=0.5, lt=1, description="The confidence of each one-sided bound.")]
FailureFree = Annotated[
    float, Field(ge=0, title="Failure-free period", description="Running before which the law allows no failure.")
]
SuddenRate = Annotated[
    float,
    Field(ge=0, description="Sudden failures per unit of age, which come on top of the life distribution at any age."),
]


def is_plausible(law: distributions.Law, age: float) -> bool:
    return law.log_sf(age) >= math.log(conditional_life.LEAST_RELIABILITY)


def require_plausible(law: distributions.Law, age: float) -> None:
    if not is_plausible(law, age):
        raise Refusal(
            "age", Text("is one that the life distribution all but rules out, so the law does not describe this part")
        )


def new_part(law: distributions.Law) -> conditional_life.Survivor:
    """A part that works when it is fitted: any share of the law below zero is left out."""
    if math.isinf(law.log_sf(0.0)):
        raise Refusal("distribution", Text("gives no life above zero"))
    return conditional_life.Survivor(law)


def counted(number: float, what: Literal["failure", "life", "repair", "replacement", "machine", "unit"]) -> str:
    count = round(number)
    match what:
        case "failure":
            return Text.plural("{count:,} failure", "{count:,} failures", count=count)
        case "life":
            return Text.plural("{count:,} life", "{count:,} lives", count=count)
        case "repair":
            return Text.plural("{count:,} repair", "{count:,} repairs", count=count)
        case "replacement":
            return Text.plural("{count:,} replacement", "{count:,} replacements", count=count)
        case "machine":
            return Text.plural("{count:,} machine", "{count:,} machines", count=count)
    return Text.plural("{count:,} unit", "{count:,} units", count=count)


def law_name(kind: str) -> str:
    names = {"weibull": Text("Weibull"), "lognormal": Text("lognormal"), "exponential": Text("exponential")}
    return (names | {"normal": Text("normal"), "gamma": Text("gamma")}).get(kind, kind)


def percent(chance: float) -> str:
    return Text("over 99 %") if chance > 0.99 else figure(100 * chance, "%", digits=2)
