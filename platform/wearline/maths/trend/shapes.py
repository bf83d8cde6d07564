"""The curves Λ(τ) that wear may follow, and how much each is believed before any reading.

τ is the age over the mean age of the part and its siblings at their last readings.
"""

import numpy as np

from wearline.maths.trend.arrays import Floats

_POWERS = np.array([1, 0.2, 0.4, 0.7, 1.4, 2], np.float32)
_BEDDING_WEAR = np.array([0.35, 1.1], np.float32)
_BEDDING_TIME = np.array([0.08, 0.18], np.float32)
_EXPONENTS = np.array([0.6, 1.5, 3, 6], np.float32)
# At a knee the rate triples. The last two lie ahead, where no reading can rule them out: they lean the band short.
_KNEES = np.array([0.45, 0.7, 1.25, 2], np.float32)

_HINTS = ("auto", "steady", "accelerating", "linear", "power", "running-in", "exponential")
_NO = -np.inf
# Each family of curves: its name, how many curves it has, and the log prior of each under each hint.
_FAMILIES = (
    ("a steady rate", 1, [0, 0, 0, 0, 0, _NO, _NO]),
    ("a slowing rate", 3, [-2.5, -4, -3.7, _NO, 0, _NO, _NO]),
    ("a rising rate", 2, [-4.5, -7, -4.4, _NO, 0, _NO, _NO]),
    ("running-in, then a steady rate", 2, [-0.9, -1.7, -2.9, _NO, _NO, 0, _NO]),
    ("exponential growth", 2, [-1, -6.3, 0.8, _NO, _NO, _NO, 0]),
    ("exponential growth", 2, [-1, -8.6, 1.8, _NO, _NO, _NO, 0]),
    ("a rate that steps up", 2, [-2, -6.5, -3.6, _NO, _NO, _NO, _NO]),
    ("a steady rate that may yet step up", 2, [-1.9, -3, 0.2, _NO, _NO, _NO, _NO]),
)
# Under each hint, the centre and spread of ln(residual life / age).
LIFE_CENTRE = np.array([0.6, 0.6, 0.2, 0.6, 0.6, 0.6, 0.2], np.float32)
LIFE_SPREAD = np.array([1.5, 1.8, 1.5, 1.8, 1.5, 1.8, 1.5], np.float32)

HINTS = {hint: index for index, hint in enumerate(_HINTS)}
SHAPE_NAMES = tuple(name for name, count, _ in _FAMILIES for _ in range(count))
SHAPES = len(SHAPE_NAMES)
LOG_PRIOR = np.array([beliefs for _, count, beliefs in _FAMILIES for _ in range(count)], np.float32)


def log_growth(start: Floats, span: Floats) -> Floats:
    """ln(Λ(start + span) − Λ(start)), with the shapes along a new first axis. Nothing overflows or cancels."""
    end = start + span
    power, bedding, settling, exponent, knee = (
        row.reshape(-1, *[1] * end.ndim) for row in (_POWERS, _BEDDING_WEAR, _BEDDING_TIME, _EXPONENTS, _KNEES)
    )
    with np.errstate(divide="ignore"):
        stretch = np.log1p(span / start)
    unbedded = np.exp(-(start / settling).clip(0, 40)) * -np.expm1(span / -settling)
    return np.concatenate(
        [
            power * np.log(end) + np.log(-np.expm1(-power * stretch)),
            np.log(span + bedding * unbedded),
            exponent * end + np.log(-np.expm1(-exponent * span)),
            np.log(span + np.minimum((end - knee).clip(0, np.inf), span) * 2),
        ]
    )
