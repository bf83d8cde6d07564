"""A distribution as an input or an output. Annotate a field with `Distribution`, and compute with its `law`."""

import math
from dataclasses import asdict
from typing import Annotated, Any, ClassVar, Literal, Self, cast

from pydantic import Field, model_validator

from wearline.maths import distributions as laws
from wearline.sdk._schema import Inputs, Refusal
from wearline.sdk._text import Text


class _Kind(Inputs):
    _law: ClassVar[type[laws.Law]]

    @property
    def law(self) -> laws.Law:
        """Its functions: `sf`, `cdf`, `pdf`, `hazard`, `ppf`, `isf`, `at_score`, `moments` and `scaled`."""
        return self._law(**{name: value for name, value in self if name != "kind"})


class Exponential(_Kind):
    """A constant failure rate."""

    _law = laws.Exponential
    kind: Literal["exponential"] = "exponential"
    rate: float = Field(gt=0, description="One over the mean.")


class Normal(_Kind):
    """The bell curve, with its share below zero."""

    _law = laws.Normal
    kind: Literal["normal"] = "normal"
    mean: float = Field(description="The mean.")
    sd: float = Field(gt=0, title="Standard deviation", description="The scatter about the mean.")


class TruncatedNormal(_Kind):
    """The bell curve, cut off at zero."""

    _law = laws.TruncatedNormal
    kind: Literal["truncated-normal"] = "truncated-normal"
    mode: float = Field(description="The mean of the curve before it is cut.")
    sd: float = Field(gt=0, title="Standard deviation", description="The scatter of the curve before it is cut.")


class Lognormal(_Kind):
    """The logarithm is normal."""

    _law = laws.Lognormal
    kind: Literal["lognormal"] = "lognormal"
    median: float = Field(gt=0, description="Half of all values are below it.")
    log_sd: float = Field(gt=0, title="Log sd", description="The standard deviation of the natural logarithm.")


class Weibull(_Kind):
    """R(t) = exp(−(t/scale)^shape)."""

    _law = laws.Weibull
    kind: Literal["weibull"] = "weibull"
    scale: float = Field(gt=0, description="63 % of all values are below it.")
    shape: float = Field(gt=0, description="For a life: below 1 early failures, 1 a constant rate, above 1 wear-out.")


class Gamma(_Kind):
    """The sum of `shape` exponential stages."""

    _law = laws.Gamma
    kind: Literal["gamma"] = "gamma"
    scale: float = Field(gt=0, description="The mean divided by the shape.")
    shape: float = Field(gt=0, description="One over the squared coefficient of variation.")


class Gumbel(_Kind):
    """The largest of many values."""

    _law = laws.Gumbel
    kind: Literal["gumbel"] = "gumbel"
    location: float = Field(description="The likeliest value.")
    scale: float = Field(gt=0, description="0.78 of the standard deviation.")


class Uniform(_Kind):
    """Any value between two limits is as likely as any other."""

    _law = laws.Uniform
    kind: Literal["uniform"] = "uniform"
    low: float = Field(description="The least value.")
    high: float = Field(description="The greatest value.")

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if not self.high > self.low:
            raise Refusal("high", Text("must be above low"))
        if math.isinf(self.high - self.low):
            raise Refusal("high", Text("is too far from low to compute with"))
        return self


Distribution = Annotated[
    Exponential | Normal | TruncatedNormal | Lognormal | Weibull | Gamma | Gumbel | Uniform,
    Field(discriminator="kind"),
]
"""The type of a field that takes any distribution. Its `kind` names it, and its `law` computes with it."""


def distribution_of(law: laws.Law, name: str = "inputs") -> Distribution:
    """A computed law as an output. If a parameter has left the range of numbers, the input `name` is refused."""
    kind = next(kind for kind in _Kind.__subclasses__() if kind._law is type(law))
    try:
        return cast(Distribution, kind.parse({key: float(value) for key, value in asdict(cast(Any, law)).items()}))
    except Refusal:
        raise Refusal(name, Text("would give a distribution too large or too small to compute with")) from None
