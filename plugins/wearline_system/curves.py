"""Reliability against time from now: of a block, of a structure, and of a standby group."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from wearline.maths import conditional_life
from wearline_system.decision_diagram import Diagram, Floats

Curve = Callable[[Floats], Floats]
"""From times to two rows, the reliability and the failure probability, so that each keeps its digits."""

_STEPS = 8192
_LAST_RELIABILITY = 1e-9


def block_curve(part: conditional_life.Survivor) -> Curve:
    def curve(times: Floats) -> Floats:
        log_reliability = part.log_reliability(times)
        return np.array([np.exp(log_reliability), 0.0 - np.expm1(log_reliability)])

    return curve


def structure_curve(diagram: Diagram, members: Sequence[Curve]) -> Curve:
    return lambda times: diagram.curves({event: members[event](times) for event in diagram.events})


class Standby:
    """Members that work one after another. Each time is read from a grid that is at most four times as long."""

    def __init__(self, members: Sequence[Curve], switch_reliability: float, idle_rate: float, mission: float) -> None:
        self._members, self._switch, self._idle_rate, self._mission = members, switch_reliability, idle_rate, mission
        self._grids: dict[int, Floats] = {}

    def __call__(self, times: Floats) -> Floats:
        result = np.array([np.ones(len(times)), np.zeros(len(times))])
        with np.errstate(all="ignore"):
            sizes = np.ceil((np.log2(times) - np.log2(self._mission)) / 2 - 1e-12)
            for size in np.unique(sizes[times > 0]):
                span = min(float(np.ldexp(self._mission, 2 * int(size))), 1.7e308)
                if int(size) not in self._grids:
                    self._grids[int(size)] = self._tabulate(span)
                places, steps = times[sizes == size] / span * _STEPS, np.arange(_STEPS + 1)
                result[:, sizes == size] = [np.interp(places, steps, row) for row in self._grids[int(size)]]
        return result

    def _tabulate(self, span: float) -> Floats:
        times = np.linspace(0, 1, _STEPS + 1) * span
        middles = times[1:] - times[1] / 2
        log_takeover = np.log(self._switch) - self._idle_rate * middles
        lasts, fails = self._members[0](times)[:, 1:]
        for member in self._members[1:]:
            calls = np.where(fails < 0.5, np.diff(fails, prepend=0), -np.diff(lasts, prepend=1))
            taken, spare = calls * np.exp(log_takeover), member(middles)
            after = np.fft.irfft(np.fft.rfft(taken, 2 * _STEPS) * np.fft.rfft(spare, 2 * _STEPS))[:, :_STEPS]
            # The mission ends a grid, and a plain sum there is free of the transform's rounding.
            after[:, -1] = spare[:, ::-1] @ taken
            lasts, fails = np.clip([lasts + after[0], after[1] - np.cumsum(calls * np.expm1(log_takeover))], 0, 1)
        return np.array([np.append(1.0, lasts), np.append(0.0, fails)])


@dataclass(frozen=True)
class Life:
    at_survival: float | None = None
    mean: float | None = None
    cv: float | None = None


def life_of(curve: Curve, survival: float) -> Life:
    def log_reliability(times: Floats) -> Floats:
        lasts, fails = curve(times)
        return np.asarray(np.where(fails < 0.5, np.log1p(-fails), np.log(lasts)))

    targets = np.log([survival, 1 - 1e-6, 0.5, _LAST_RELIABILITY])
    at_survival, first, median, last = conditional_life.lives(log_reliability, targets).tolist()
    if median == 0 or not math.isfinite(last / median):
        return Life(at_survival)
    first = max(first, median * 1e-9)
    cuts = np.union1d(np.geomspace(first, last, 24 + int(math.log(last) - math.log(first))), [0.0, median])
    for _ in range(12):
        steep = -np.diff(curve(cuts)[0]) > 0.02
        if not steep.any():
            break
        cuts = np.union1d(cuts, np.linspace(cuts[:-1][steep], cuts[1:][steep], 4)[1:-1])
    times, weights = (rows.ravel() for rows in conditional_life.quadrature(cuts))
    lasts, fails = curve(times)
    # Moments about the median, and in units of it: about zero, a narrow life's variance would cancel.
    with np.errstate(over="ignore"):
        areas = np.where(times > median, lasts, -fails) * (weights / median)
        shift, square = float(areas.sum()), 2 * float(areas @ (times / median - 1))
    cv = math.sqrt(max(square - shift * shift, 0)) / (1 + shift) if math.isfinite(square) else None
    return Life(at_survival, median * (1 + shift), cv)
