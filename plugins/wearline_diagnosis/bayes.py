"""`diagnosis.bayes`: the likeliest state of a machine, given the signs found."""

from decimal import Context, Decimal, localcontext
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Outputs, Refusal, Text, figure, method

MAX_STATES = 200
MAX_SIGNS = 2000

_ARITHMETIC = Context(prec=40)
"""Decimals keep ties and thresholds exact as typed, and a product of many small chances does not vanish in them."""
_STATES_SHOWN = 3


class State(Inputs):
    name: str = Field(min_length=1, max_length=200, description="The fault, or a name for the sound machine.")
    prior: float = Field(ge=0, description="How common it is: a probability, or a count of past cases.")
    healthy: bool = Field(False, description="Whether the machine needs no repair in this state.")


class Sign(Inputs):
    name: str = Field(min_length=1, max_length=200, description="What can be seen, heard or measured.")
    probabilities: list[Annotated[float, Field(ge=0, le=1)]] = Field(
        max_length=MAX_STATES, description="The chance of this sign in each state, in the order of the states."
    )
    observed: Literal["present", "absent", "unknown"] = Field(
        "unknown", description="What the inspection found; unknown if nobody looked."
    )


class BayesInputs(Inputs):
    states: list[State] = Field(
        min_length=2, max_length=MAX_STATES, description="The states that the machine may be in, one at a time."
    )
    signs: list[Sign] = Field(max_length=MAX_SIGNS, description="The signs that tell the states apart.")
    threshold: float = Field(0.9, ge=0.5, le=1, description="The probability that makes a diagnosis firm.")

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        if not any(state.prior for state in self.states):
            raise Refusal("states", Text("need at least one prior above 0"))
        for place, sign in enumerate(self.signs, start=1):
            if len(sign.probabilities) != len(self.states):
                raise Refusal(
                    "signs",
                    Text(
                        "item {place}: has {count} probabilities for {count2} states",
                        place=place,
                        count=len(sign.probabilities),
                        count2=len(self.states),
                    ),
                )
        return self


class BayesResult(Outputs):
    probabilities: list[float] = Field(description="The probability of each state, given the findings.")
    most_likely: str = Field(description="The most probable state.")
    conclusive: bool = Field(description="Whether its probability reaches the threshold.")
    fault_probability: float = Field(description="The probability of all the states not marked healthy.")
    evidence_probability: float = Field(description="How likely these findings were before the inspection.")


@method("diagnosis.bayes", answers="The likeliest fault, given the signs")
def bayes(given: BayesInputs) -> BayesResult:
    """Bayes' rule turns signs that need no dismantling into the probability of each fault.

    A state's weight is its share of the priors, times p for each sign that is present and 1 − p for each that is
    absent, where p is the chance of that sign in that state. Unknown signs change nothing. The weights add up to W, the
    probability of the findings, and a state's probability is its weight over W. To build the table from confirmed
    cases, take the number n of cases of a state as its prior, and (k + 1)/(n + 2) for a sign seen in k of them.

    Valid when exactly one of the states is true and, within a state, the signs are independent. Signs that come
    together belong in one row, for the combination that was seen, marked present; so does the band that a measurement
    fell in. The answer is a condition, not a life.

    Traps: a sign looked for and not found is evidence, so do not leave it unknown. A chance of 0 or 1 can rule a state
    out whatever else is found: keep those for what is physically certain. A sign's chances need not add up to 1. Priors
    counted from repairs alone miss the sound machines and exaggerate every fault. Begin each inspection from the same
    priors, or a lasting sign is counted twice.
    """
    with localcontext(_ARITHMETIC):
        priors = [_decimal(state.prior) for state in given.states]
        weights = priors
        for sign in given.signs:
            if sign.observed != "unknown":
                chances = map(_decimal, sign.probabilities)
                factors = chances if sign.observed == "present" else (1 - chance for chance in chances)
                weights = [weight * factor for weight, factor in zip(weights, factors, strict=True)]
        total = sum(weights, Decimal(0))
        if not total:
            raise Refusal(
                "signs", Text("cannot occur together in any of the states. Check the findings, or add a state")
            )
        probabilities = [float(weight / total) for weight in weights]
        faulty = sum(weight for weight, state in zip(weights, given.states, strict=True) if not state.healthy)
        fault_probability, evidence = float(faulty / total), float(total / sum(priors))

    ranked = sorted(zip(given.states, probabilities, strict=True), key=lambda pair: -pair[1])
    leader, probability = ranked[0]
    conclusive = probability >= given.threshold
    warnings = [] if conclusive else [_doubt(ranked, given.signs)]
    if not any(state.healthy for state in given.states):
        warnings.append(Text("No state is marked healthy, so some fault is found whatever the signs are."))
    return BayesResult(
        probabilities=probabilities,
        most_likely=leader.name,
        conclusive=conclusive,
        fault_probability=fault_probability,
        evidence_probability=evidence,
        warnings=warnings,
    )


def _decimal(number: float) -> Decimal:
    return Decimal(repr(abs(number)))


def _doubt(ranked: list[tuple[State, float]], signs: list[Sign]) -> str:
    leading = [
        Text("{name} ({chance})", name=state.name, chance=figure(100 * chance, "%"))
        for state, chance in ranked[:_STATES_SHOWN]
        if chance
    ]
    unchecked = [sign.name for sign in signs if sign.observed == "unknown"]
    advice = (
        Text("Still to check: {unchecked}.", unchecked=Text(", ").join(unchecked))
        if unchecked
        else Text("No listed sign is left to check.")
    )
    return Text(
        "The diagnosis is not firm. The leading states are {leading}. {advice}",
        leading=Text(", ").join(leading),
        advice=advice,
    )
