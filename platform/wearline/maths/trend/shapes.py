"""The curves Λ(τ) that wear may follow, and how much each is believed before any reading."""

import numpy as np

from wearline.maths.trend.arrays import Floats

_POWERS = np.array([1, 0.2, 0.4, 0.7, 1.4, 2], np.float32)
_BEDDING_IN = np.array([0.3, 1], np.float32)
_BEDDING_TIME = 0.08
_EXPONENTS = np.array([0.6, 1.5, 3, 6], np.float32)

SHAPE_NAMES = (
    *["a steady rate"],
    *["a slowing rate"] * 3,
    *["a rising rate"] * 2,
    *["running-in, then a steady rate"] * 2,
    *["exponential growth"] * 4,
)
SHAPES = len(SHAPE_NAMES)

_NO = -np.inf
# For each hint: the log prior of each shape, then the centre and spread of ln(residual life / age).
_BELIEFS = {
    "auto": ([0, -2.5, -2.5, -2.5, -4.5, -4.5, -1, -1, -1, -1, -1, -1], 0.6, 1.5),
    "steady": ([0, -4, -4, -4, -5.5, -5.5, -1.5, -1.5, -5, -5, -7.5, -7.5], 1.0, 1.6),
    "accelerating": ([0, -4.5, -4.5, -4.5, -3, -3, -3.5, -3.5, 0.5, 0.5, 1.5, 1.5], 0.2, 1.4),
    "linear": ([0] + [_NO] * 11, 1.0, 1.6),
    "power": ([0] * 6 + [_NO] * 6, 0.6, 1.5),
    "running-in": ([_NO] * 6 + [0] * 2 + [_NO] * 4, 1.0, 1.6),
    "exponential": ([_NO] * 8 + [0] * 4, 0.2, 1.4),
}
HINTS = {hint: index for index, hint in enumerate(_BELIEFS)}
LOG_PRIOR, LIFE_CENTRE, LIFE_SPREAD = (np.array(row, np.float32).T for row in zip(*_BELIEFS.values(), strict=True))


def log_growth(start: Floats, span: Floats) -> Floats:
    """ln(Λ(start + span) − Λ(start)), with the shapes along a new first axis. Nothing overflows or cancels."""
    end = start + span
    power, bedding, exponent = (row.reshape(-1, *[1] * end.ndim) for row in (_POWERS, _BEDDING_IN, _EXPONENTS))
    with np.errstate(divide="ignore"):
        stretch = np.log1p(span / start)
    unbedded = np.exp(-np.minimum(start / _BEDDING_TIME, 40)) * -np.expm1(-span / _BEDDING_TIME)
    return np.concatenate(
        [
            power * np.log(end) + np.log(-np.expm1(-power * stretch)),
            np.log(span + bedding * unbedded),
            exponent * end + np.log(-np.expm1(-exponent * span)),
        ]
    )
