"""A life distribution from the plant's own records."""

from collections.abc import Sequence
from typing import Literal, Self

from pydantic import BaseModel, Field, model_validator
from pydantic.config import JsonDict

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline.sdk.distributions import Distribution, distribution_of
from wearline_life import choice
from wearline_life._fields import MAX_COUNT, Confidence, Survival
from wearline_life.lives import Lives, kaplan_meier, risk_sets

_STATE_CODES: JsonDict = {
    **dict.fromkeys(("F", "1", "failure"), "failed"),
    **dict.fromkeys(("S", "0", "suspended", "suspension", "censored"), "survived"),
}


class Record(Inputs):
    age: float = Field(gt=0, description="The age at failure, when the failure was found, or when last seen working.")
    state: Literal["failed", "survived", "found-failed"] = Field(
        description="`survived` also covers a part that was removed unfailed; `found-failed` one that failed unseen.",
        json_schema_extra={"aliases": _STATE_CODES},
    )
    count: Count = Field(1, ge=1, le=MAX_COUNT, description="The number of units with this same record.")
    entry_age: float = Field(0, ge=0, description="Its age when the records began.")
    last_good_age: float | None = Field(
        None,
        ge=0,
        description="The age when it was last seen working, if after its entry.",
        json_schema_extra={"when": {"state": ["found-failed"]}},
    )

    @property
    def seen_working(self) -> float:
        if self.state != "found-failed":
            return self.age
        return self.entry_age if self.last_good_age is None else self.last_good_age

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.age <= self.entry_age:
            raise Refusal("age", Text("must be above entry_age"))
        if self.state == "found-failed" and not self.entry_age <= self.seen_working < self.age:
            raise Refusal("last_good_age", Text("must be at least entry_age, and below age"))
        return self


class FitInputs(Inputs):
    records: list[Record] = Field(
        min_length=1, max_length=200_000, description="One row for each life, the running ones too."
    )
    life_law: Literal["auto", "exponential", "weibull", "lognormal", "normal"] = Field(
        "auto", description="The law to fit. `auto` lets the records choose."
    )
    weibull_shape: float | None = Field(
        None,
        gt=0,
        description="A Weibull shape known from elsewhere, so that only the scale is fitted.",
        json_schema_extra={"when": {"life_law": ["auto", "weibull"]}},
    )
    survival: Survival = 0.9
    confidence: Confidence = 0.9


class Observed(BaseModel, defer_build=True):
    age: float = Field(description="An age at which something failed.")
    at_risk: int = Field(description="The units being watched at that age.")
    failures: int = Field(description="How many of them failed.")
    reliability: float = Field(description="The chance of outliving that age.")
    standard_error: float = Field(description="The standard error of that chance.")


class FitOutputs(Outputs):
    units: int = Field(description="The number of lives.")
    failures: int = Field(description="How many of them ended in failure.")
    distribution: Distribution | None = Field(description="The fitted law; none until something has failed.")
    mean_life: float | None = Field(description="The mean of that law.")
    log_likelihood: float | None = Field(description="Its log-likelihood.")
    aicc: float | None = Field(title="AICc", description="Its corrected Akaike criterion: lower is better.")
    aicc_by_law: dict[str, float | None] = Field(title="AICc by law", description="The same for each law fitted.")
    life_at_survival: float | None = Field(description="The age that the required share of new parts reach.")
    life_at_survival_lower: float | None = Field(description="The lower bound on that age.")
    life_at_survival_upper: float | None = Field(description="The upper bound on it.")
    shape_lower: float | None = Field(description="The lower bound on a fitted Weibull shape.")
    shape_upper: float | None = Field(description="The upper bound on it.")
    cautious_distribution: Distribution | None = Field(
        description="Where only a scale was fitted: the law at the lower bound of that scale."
    )
    kaplan_meier: list[Observed] | None = Field(
        title="Kaplan-Meier estimate", description="Reliability with no law assumed, if every failure was timed."
    )
    observed_life_at_survival: float | None = Field(description="The first age at which that falls to the survival.")


@method("life.fit", answers="A life distribution from the plant's records")
def fit(given: FitInputs) -> FitOutputs:
    """The law maximises the likelihood. A failure counts with the density f(age), a survivor with R(age), and a
    failure found later with R(last good age) − R(age); each is divided by R(entry age).

    `auto` fits the exponential, Weibull and lognormal laws and keeps the lowest AICc, which for p parameters and n
    lives is −2ℓ + 2p + 2p(p + 1)/(n − p − 1). With under 3 failures or 4 lives it cannot tell a shape, so it tries
    Weibull shapes of 1 and 3 and keeps the one with the shorter life.

    Bounds on two-parameter laws come from the curvature of the likelihood, on the logarithm of the life (on the life
    itself for the normal law). With a fixed shape b and r timed failures, T = Σ(age^b − entry^b), the scale is
    (T/r)^(1/b), and its bounds are (2T/χ²(confidence; 2r + 2))^(1/b) and (2T/χ²(1 − confidence; 2r))^(1/b). With no
    failure only the lower one exists. The Kaplan-Meier estimate multiplies 1 − failures/at risk over the failure
    ages, and has Greenwood's standard error.

    Valid for like parts under like duty, each new when fitted, where removals do not anticipate failures. Below 10
    failures the bounds are too narrow.

    Traps: without the survivors the life comes out far too short, and without entry ages too long. A constant rate
    is not the careful choice for a part that wears out. Gaps between repairs of one machine are lives only if
    life.trend shows no trend. A line drawn on probability paper gives somewhat different figures.
    """
    lives = _as_arrays(given.records)
    fits = choice.candidates(lives, given.life_law, given.weibull_shape)
    failed = lives.failures > 0
    assumed = choice.must_assume_shape(given.life_law, given.weibull_shape, lives.units, lives.failures)
    if assumed:
        chosen = min(fits, key=lambda one: one.life(given.survival, given.confidence)[1 if failed else 0])
    else:
        chosen = choice.best_supported(fits)
    life = chosen.life(given.survival, given.confidence)
    shape = chosen.shape(given.confidence) if (chosen.kind, chosen.parameters) == ("weibull", 2) else None
    cautious = chosen.cautious_law(given.confidence) if chosen.parameters == 1 else None
    observed = _observed(lives)
    warnings = choice.cautions(chosen, fits, assumed=assumed, oldest=float(lives.age.max()), survival=given.survival)
    if given.weibull_shape is not None and chosen.kind != "weibull":
        warnings.append(Text("weibull_shape is not used by the {kind} law.", kind=chosen.kind))
    return FitOutputs(
        units=chosen.units,
        failures=chosen.failures,
        distribution=distribution_of(chosen.law, "records") if failed else None,
        mean_life=chosen.law.moments()[0] if failed else None,
        log_likelihood=chosen.log_likelihood if failed else None,
        aicc=chosen.aicc,
        aicc_by_law={one.kind: one.aicc for one in fits},
        life_at_survival=life.estimate if failed else None,
        life_at_survival_lower=life.lower,
        life_at_survival_upper=life.upper if failed else None,
        shape_lower=shape.lower if shape else None,
        shape_upper=shape.upper if shape else None,
        cautious_distribution=distribution_of(cautious, "records") if cautious else None,
        kaplan_meier=observed,
        observed_life_at_survival=next(
            (row.age for row in observed or () if row.reliability <= given.survival + 1e-9), None
        ),
        warnings=warnings,
    )


def _as_arrays(records: Sequence[Record]) -> Lives:
    return Lives.of(
        [record.age for record in records],
        [record.state != "survived" for record in records],
        good=[record.seen_working for record in records],
        entry=[record.entry_age for record in records],
        count=[record.count for record in records],
    )


def _observed(lives: Lives) -> list[Observed] | None:
    if lives.found.any():
        return None
    sets = risk_sets(lives)
    rows = zip(*(column.tolist() for column in (*sets, *kaplan_meier(sets))), strict=True)
    return [
        Observed(age=age, at_risk=at_risk, failures=failures, reliability=reliability, standard_error=error)
        for age, at_risk, failures, reliability, error in rows
    ]
