"""The exact distribution of a monotone formula of one random variable.

All is worked in normal scores: the result at the score z is its quantile at Φ(z). Equal steps of z suit every law,
however skewed, and keep the digits of both tails.
"""

import math

import numpy as np
from scipy import special

from wearline.sdk import Refusal, Text
from wearline_stats._numbers import rescaled
from wearline_stats._random_formula import Variable
from wearline_stats.formula import Floats, Formula

TRY_SIMULATION = Text("; try stats.monte-carlo")

_REACH = -float(special.ndtri(1e-9))
_SCORES = np.arange(-2000, 2001) / 2000 * _REACH
_ROUNDING = 1e-12


class MonotoneResult:
    def __init__(self, formula: Formula, variable: Variable) -> None:
        self._formula, self._name, self._law = formula, variable.name, variable.distribution.law
        low, high = self._law.at_score(-_REACH), self._law.at_score(_REACH)
        if not 0 < high - low < math.inf:
            raise Refusal(
                "variables", Text("the scatter of {name} is too large or too small to compute with", name=self._name)
            )
        even = self._of(np.linspace(low, high, 1001))
        self._sign = 1.0 if even[-1] > even[0] else -1.0
        self._results = self._at_scores(_SCORES)
        # Even steps can stride over the whole bulk of a skewed law, so the quantiles must not turn back either.
        scaled, _ = rescaled(self._results)
        turns_back = np.diff(scaled) < -_ROUNDING * np.maximum(np.abs(scaled[1:]), np.median(np.abs(scaled)))
        if turns_back.any() or not (self._sign * even[1:] > self._sign * even[:-1]).all():
            raise Refusal(
                "formula",
                Text(
                    "must only rise or only fall as {name} goes from {low:.6g} to {high:.6g}{simulation}",
                    name=self._name,
                    low=low,
                    high=high,
                    simulation=TRY_SIMULATION,
                ),
            )

    def moments(self) -> tuple[float, float]:
        """The mean and standard deviation, by the trapezium rule."""
        weights = np.exp(-_SCORES * _SCORES / 2)
        weights[[0, -1]] /= 2
        scaled, unit = rescaled(self._results)
        mean = float(np.average(scaled, weights=weights))
        sd = math.sqrt(np.average((scaled - mean) ** 2, weights=weights))
        return (0.0 if abs(mean) < _ROUNDING * sd else mean * unit), sd * unit

    def at_score(self, score: float) -> float:
        return float(self._at_scores(np.array([score]))[0])

    def score_of(self, value: float) -> float:
        """Infinite for a value that the result never reaches."""
        if not self._results[0] <= value <= self._results[-1]:
            return math.inf if value > self._results[-1] else -math.inf
        low, high = -_REACH, _REACH
        for _ in range(9):  # Each round narrows the bracket 64 times, down to the last digit.
            scores = np.linspace(low, high, 65)
            index = 1 + np.count_nonzero(self._at_scores(scores[1:-1]) < value)
            low, high = float(scores[index - 1]), float(scores[index])
        return high

    def density_at_score(self, score: float) -> float:
        """Infinite where the formula levels off for an instant, as x^3 does at 0."""
        if math.isinf(score):
            return 0.0
        slope = self._slope(score, 1e-3)
        if slope <= 0 or slope < self._slope(score, 1e-2) / 10:
            return math.inf
        return math.exp(-score * score / 2) / math.sqrt(math.tau) / slope

    def _slope(self, score: float, step: float) -> float:
        low, high = max(score - step, -_REACH), min(score + step, _REACH)
        return (self.at_score(high) - self.at_score(low)) / (high - low)

    def _at_scores(self, scores: Floats) -> Floats:
        return self._of(self._law.at_score(self._sign * scores))

    def _of(self, values: Floats) -> Floats:
        return self._formula.evaluate_finite({self._name: values}, TRY_SIMULATION)
