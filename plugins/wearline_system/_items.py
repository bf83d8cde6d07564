"""What the lists of named items have in common."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Annotated

from pydantic import Field

from wearline.maths import conditional_life
from wearline.sdk import Inputs, Refusal, Text
from wearline.sdk.distributions import Distribution

MAX_ITEMS = 10_000
MAX_COUNT = 10**9

Name = Annotated[str, Field(min_length=1, max_length=200, description="A name that no other row has.")]
Probability = Annotated[float, Field(ge=0, le=1)]
Survival = Annotated[float, Field(gt=0, lt=1, description="The required chance of no failure.")]


class Named(Inputs):
    name: Name


class Ageing(Named):
    distribution: Distribution | None = Field(
        None, description="Its life distribution when new, in place of a fixed chance."
    )
    age: float = Field(0, ge=0, description="With a life distribution: its running so far. It is known to work now.")

    def survivor(self, listed_in: str) -> conditional_life.Survivor | None:
        """Its further life, if it has a law."""
        if self.distribution is None:
            return None
        law = self.distribution.law
        if law.log_sf(self.age) < math.log(conditional_life.LEAST_RELIABILITY):
            raise Refusal(
                listed_in, Text("{name} has an age that its life distribution all but rules out", name=repr(self.name))
            )
        return conditional_life.Survivor(law, self.age)


def require_unique(items: Sequence[Named], listed_in: str) -> None:
    for name, times in Counter(item.name for item in items).items():
        if times > 1:
            raise Refusal(listed_in, Text("the name {name} is used {times} times", name=repr(name), times=times))


def listing(names: Iterable[str], most: int = 20) -> str:
    every = list(names)
    return Text(", ").join(every[:most]) + (
        Text(" and {count:,} more", count=len(every) - most) if len(every) > most else ""
    )
