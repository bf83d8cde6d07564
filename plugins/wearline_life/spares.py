"""Spares needed for a period."""

import math
from bisect import bisect_left

import numpy as np
from pydantic import Field
from scipy import special

from wearline.maths import conditional_life
from wearline.maths import distributions as laws
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline.sdk.distributions import Distribution
from wearline_life._fields import new_part, require_plausible
from wearline_life.lives import Floats
from wearline_life.residual import has_falling_rate

_MOST_LIVES = 50
_MOST_RENEWALS = 2000


class SparesInputs(Inputs):
    distribution: Distribution = Field(description="The life distribution of a new part.")
    positions: Count = Field(ge=1, le=1_000_000, description="How many such parts are at work at one time.")
    horizon: float = Field(gt=0, description="The running of each position until the stock is refilled.")
    age: float = Field(0, ge=0, description="The age of the parts now at work.")
    sufficiency: float = Field(0.95, gt=0, lt=1, description="The required chance that the stock does not run out.")


class SparesOutputs(Outputs):
    expected_failures: float = Field(description="The mean demand within the period.")
    spares: int = Field(description="The least stock that lasts with the required chance.")
    achieved_sufficiency: float = Field(description="The chance that this stock lasts.")
    expected_survivors: float = Field(description="The mean number of today's parts that outlast the period.")
    long_run_demand: float = Field(description="The demand in such a period once the parts' ages are well mixed.")


@method("life.spares", answers="Spares needed for a period")
def spares(given: SparesInputs) -> SparesOutputs:
    """In one position, the first failure comes by u with the chance G₁(u) = 1 − R(age + u)/R(age), and each later
    one a new part's life after the last: G_{k+1}(u) = ∫F(u − x) dG_k(x), summed on an even grid. Exactly k fail with
    the chance G_k − G_{k+1}. The demand adds up the positions, and the stock is its quantile at the sufficiency. At a
    constant rate the demand is Poisson, with the mean positions·rate·horizon.

    Valid where positions fail independently and each failed part is at once replaced by a new one, for up to 50
    mean lives (any number at a constant rate). Add planned replacements to the answer.

    Traps: a stock equal to the mean demand runs out about every other period. Parts that wear out and were fitted
    together fail in waves, which the Poisson law does not show.
    """
    law = given.distribution.law
    require_plausible(law, given.age)
    new, fitted = new_part(law), conditional_life.Survivor(law, given.age)
    if isinstance(law, laws.Exponential):
        expected = long_run = given.positions * (law.rate * given.horizon)
        stock, achieved = _poisson_stock(expected, given.sufficiency)
    else:
        mean = new.mean()
        if given.horizon > _MOST_LIVES * mean * (1 + 1e-9):
            raise Refusal(
                "horizon",
                Text(
                    "is over {most_lives} mean lives; the demand is then near positions × horizon / mean life",
                    most_lives=_MOST_LIVES,
                ),
            )
        at_least = _renewals(new, fitted, given.horizon)
        expected, long_run = given.positions * float(at_least.sum()), given.positions * (given.horizon / mean)
        stock, achieved = _stock(-np.diff(at_least, prepend=1, append=0), given.positions, given.sufficiency)
    rough = Text(
        "With a shape below 1 many lives are shorter than a step of the grid, so these figures are less exact."
    )
    return SparesOutputs(
        expected_failures=expected,
        spares=stock,
        achieved_sufficiency=achieved,
        expected_survivors=given.positions * fitted.chances(given.horizon)[0],
        long_run_demand=long_run,
        warnings=[rough] if has_falling_rate(law) else [],
    )


def _poisson_stock(mean: float, sufficiency: float) -> tuple[int, float]:
    if mean > 1e12:
        raise Refusal("horizon", Text("gives a demand too large to count"))
    stocks = range(int(mean + 10 * math.sqrt(mean)) + 50)
    stock = bisect_left(stocks, sufficiency, key=lambda stock: float(special.pdtr(stock, mean)))
    return stock, float(special.pdtr(stock, mean))


def _renewals(new: conditional_life.Survivor, fitted: conditional_life.Survivor, horizon: float) -> Floats:
    """The chances of at least 1, 2, ... failures in one position."""
    early, late = new.lives([0.75, 0.25]).tolist()
    steps = 8192 if 200 * (late - early) > horizon else 32768
    times = np.linspace(0, horizon, steps + 1)
    next_life = np.fft.rfft(-np.expm1(new.log_reliability(times[1:] - times[1] / 2)), 2 * steps)
    failed_by = 0.0 - np.expm1(fitted.log_reliability(times[1:]))
    at_least = [failed_by[-1]]
    while at_least[-1] >= 1e-12:
        if len(at_least) > _MOST_RENEWALS:
            raise Refusal(
                "horizon",
                Text(
                    "may see over {most_renewals:,} failures in one position; take a shorter one",
                    most_renewals=_MOST_RENEWALS,
                ),
            )
        failed_by = np.fft.irfft(np.fft.rfft(np.diff(failed_by, prepend=0), 2 * steps) * next_life)[:steps]
        at_least.append(min(max(failed_by[-1], 0), at_least[-1]))
    return np.array(at_least)


def _stock(chances: Floats, positions: int, sufficiency: float) -> tuple[int, float]:
    """The quantile of the sum over positions. It is worked out in a window round the mean, where all its weight is."""
    counts = np.arange(len(chances))
    mean = float(counts @ chances)
    sd = math.sqrt(positions * float((counts - mean) ** 2 @ chances))
    size = 1 << int(30 * sd + 4 * len(chances) + 64).bit_length()
    first = max(0, int(positions * mean) - size // 2)
    demand = np.roll(np.fft.irfft(np.fft.rfft(chances, size) ** positions), -first)
    enough = np.cumsum(np.maximum(demand, 0))
    enough /= enough[-1]
    index = int(np.searchsorted(enough, sufficiency * (1 - 1e-13)))
    return first + index, max(float(enough[index]), sufficiency)
