"""Life distributions fitted to arrays of lives by maximum likelihood, with their bounds."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from wearline.maths import chi_square
from wearline.maths import distributions as laws
from wearline.maths.arithmetic import exp
from wearline.sdk import Refusal, Text
from wearline_life import likelihood
from wearline_life._fields import counted, law_name
from wearline_life.lives import Floats, Lives

Kind = Literal["exponential", "weibull", "lognormal", "normal"]


class Bounds(NamedTuple):
    lower: float
    estimate: float
    upper: float


@dataclass(frozen=True, slots=True)
class Fit:
    """The law y = unit·(μ + σ·w) of a normal age, or y = μ + σ·w of the logarithm of any other.

    With no failure nothing is estimated: μ is then where one failure would put it, and only lower bounds hold.
    """

    kind: Kind
    mu: float
    sigma: float
    log_likelihood: float
    covariance: tuple[float, float, float]
    """Of (μ, ln σ). All zero where the bounds are chi-square ones."""
    units: int
    failures: int
    unit: float = 1.0

    @property
    def parameters(self) -> int:
        return 2 if self.covariance[2] else 1

    @property
    def aicc(self) -> float | None:
        p, spare = self.parameters, self.units - self.parameters - 1
        return -2 * self.log_likelihood + 2 * p + 2 * p * (p + 1) / spare if self.failures and spare > 0 else None

    @property
    def law(self) -> laws.Law:
        return self._law_at(self.mu)

    def cautious_law(self, confidence: float) -> laws.Law:
        """The law at the lower bound of its scale."""
        return self._law_at(self._bounds(0.0, confidence).lower)

    def score(self, survival: float) -> float:
        """The w that is exceeded with the chance `survival`: the height on probability paper."""
        return -float(special.ndtri(survival)) if "normal" in self.kind else math.log(-math.log(survival))

    def life(self, survival: float, confidence: float) -> Bounds:
        """The age that a new part reaches with the chance `survival`."""
        bounds = self._bounds(self.score(survival), confidence)
        return Bounds(*(max(y * self.unit, 0.0) if self.kind == "normal" else exp(y) for y in bounds))

    def shape(self, confidence: float) -> Bounds:
        reach = float(special.ndtri(confidence)) * math.sqrt(self.covariance[2])
        return Bounds(exp(-reach) / self.sigma, 1 / self.sigma, exp(reach) / self.sigma)

    def reliability(self, age: float, confidence: float) -> Bounds:
        """The chance that a new part reaches `age` > 0. It is bounded on the scale of w, and so stays within 0 to 1."""
        y = age / self.unit if self.kind == "normal" else math.log(age)
        scores = (y - np.array(self._bounds((y - self.mu) / self.sigma, confidence)) + y - self.mu) / self.sigma
        with np.errstate(over="ignore"):
            return Bounds(*(special.ndtr(-scores) if "normal" in self.kind else np.exp(-np.exp(scores))).tolist())

    def _bounds(self, w: float, confidence: float) -> Bounds:
        lever = self.sigma * w
        y = self.mu + lever
        by_mu, both, by_sigma = self.covariance
        if by_mu:
            variance = by_mu + 2 * lever * both + lever * lever * by_sigma
            reach = float(special.ndtri(confidence)) * math.sqrt(max(variance, 0))
            return Bounds(y - reach, y, y + reach)
        lower, upper = (
            y + self.sigma * math.log(bound(max(self.failures, 1), self.failures, confidence))
            for bound in (chi_square.mean_life_lower, chi_square.mean_life_upper)
        )
        return Bounds(lower, y, upper)

    def _law_at(self, mu: float) -> laws.Law:
        if self.kind == "normal":
            return laws.Normal(mu * self.unit, self.sigma * self.unit)
        if self.kind == "lognormal":
            return laws.Lognormal(exp(mu), self.sigma)
        return laws.Weibull(exp(mu), 1 / self.sigma) if self.kind == "weibull" else laws.Exponential(exp(-mu))


def fit_two_parameters(lives: Lives, kind: Kind = "weibull") -> Fit:
    """Fit both scale and shape, or refuse `records` and say what more is needed."""
    failures = lives.failures
    cannot = Text("the {kind} law cannot be estimated yet", kind=law_name(kind))
    if failures < 2:
        raise Refusal(
            "records",
            Text(
                "{cannot}: its shape needs 2 failures, and they hold {counted}",
                cannot=cannot,
                counted=counted(failures, "failure"),
            ),
        )
    if lives.good.max() <= lives.age[lives.failed].min():
        raise Refusal(
            "records",
            Text("{cannot}: it needs a unit seen working beyond the age of the earliest failure", cannot=cannot),
        )
    unit = 1.0
    if kind == "weibull" and not lives.found.any():
        peak = likelihood.weibull_peak(lives)
    else:
        standard = likelihood.EXTREME if kind == "weibull" else likelihood.NORMAL
        peak = likelihood.Surface(lives, standard, logarithmic=kind != "normal").peak()
        if kind == "normal":
            unit = float(lives.age.max())
        elif peak:
            peak = peak._replace(mu=peak.mu + math.log(lives.age.max()))
    if peak is None or abs(peak.mu) > 700:
        raise Refusal(
            "records",
            Text("{cannot}: no one shape suits them best; it needs more failures, at varied ages", cannot=cannot),
        )
    return Fit(
        kind, float(peak.mu), peak.sigma, float(peak.log_likelihood), peak.covariance, lives.units, failures, unit
    )


def fit_scale(lives: Lives, shape: float | None = None) -> Fit:
    """Fit a Weibull law of known shape or, with none, the exponential law."""
    worked = lives.good > lives.entry
    if not worked.any():
        raise Refusal("records", Text("a life cannot be estimated yet: it needs a unit seen working after its entry"))
    kind: Kind = "weibull" if shape else "exponential"
    shape, top = shape or 1.0, math.log(lives.good[worked].max())
    found, failures = lives.found, lives.failures
    timed = lives.failed & ~found

    def log_exposure(start: Floats, end: Floats) -> Floats:
        """ln(end^shape − start^shape), with ages in units of the greatest."""
        return shape * (np.log(end) - top) + laws.log_complement(-shape * np.log1p((end - start) / start))

    with np.errstate(all="ignore"):
        total = float(np.log(lives.count[worked] @ np.exp(log_exposure(lives.entry[worked], lives.good[worked]))))
        gaps, counts = log_exposure(lives.good[found], lives.age[found]) - total, lives.count[found]
        expected, variance = math.log(max(failures, 1)), 0.0
        if found.any():
            expected, variance = _expected_failures(gaps, counts, failures - counts.sum())
        y = np.log(lives.age[timed])
        height = lives.count[timed] @ (expected - total + math.log(shape) + shape * (y - top) - y) - math.exp(expected)
        risks = expected + gaps
        height += counts @ np.where(risks < -40, risks, laws.log_complement(-np.exp(risks)))
    mu = top + (total - expected) / shape
    if not (abs(mu) < 700 and math.isfinite(height)):
        raise Refusal("records", Text("give a scale too large or too small to compute with, at this shape"))
    return Fit(kind, mu, 1 / shape, float(height), (variance / shape / shape, 0.0, 0.0), lives.units, failures)


def _expected_failures(gaps: Floats, counts: Floats, timed: float) -> tuple[float, float]:
    """The logarithm of the hazard met while units were seen working, at the maximum, and its variance."""
    low, high = -700.0, math.log(timed + counts.sum())
    for _ in range(60):
        middle = (low + high) / 2
        risks = np.exp(np.minimum(middle + gaps, 700))
        shares = 1 / special.exprel(risks)
        low, high = (middle, high) if timed + counts @ shares > math.exp(middle) else (low, middle)
    return middle, 1 / (math.exp(middle) + max(float(counts @ (shares * (risks + shares - 1))), 0))
