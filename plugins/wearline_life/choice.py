"""Which law to take from a set of lives, and what to tell whoever relies on it."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from wearline.sdk import Refusal, figure
from wearline_life._fields import counted
from wearline_life.fitting import Fit, Kind, fit_scale, fit_two_parameters
from wearline_life.lives import Lives

Request = Literal["auto"] | Kind

WEAR_OUT_SHAPE = 3.0
_SHAPED: tuple[Kind, ...] = ("weibull", "lognormal")


def must_assume_shape(request: Request, shape: float | None, units: int, failures: int) -> bool:
    return request == "auto" and shape is None and (failures < 3 or units < 4)


def candidates(lives: Lives, request: Request, shape: float | None) -> list[Fit]:
    """Every law that is worth fitting, in order of precedence."""
    if shape is not None and request in ("auto", "weibull"):
        return [fit_scale(lives, shape)]
    fits = [fit_scale(lives)]
    if request != "auto":
        return fits if request == "exponential" else [fit_two_parameters(lives, request)]
    if must_assume_shape(request, shape, lives.units, lives.failures):
        return [*fits, fit_scale(lives, WEAR_OUT_SHAPE)]
    for kind in _SHAPED:
        with suppress(Refusal):
            fits.append(fit_two_parameters(lives, kind))
    return fits


def best_supported(fits: Sequence[Fit]) -> Fit:
    return min(fits, key=lambda fit: fit.aicc or 0.0)


def cautions(chosen: Fit, fits: Sequence[Fit], *, assumed: bool, oldest: float, survival: float = 0.9) -> list[str]:
    """`oldest` is the greatest age in the records."""
    said = []
    failures = counted(chosen.failures, "failure")
    if not chosen.failures:
        said.append("Nothing has failed, so the life cannot be estimated yet: this is only a lower bound on it.")
    if assumed:
        taken = "a constant failure rate" if chosen.kind == "exponential" else "wear-out with a Weibull shape of 3"
        said.append(
            f"The shape of the law cannot be estimated yet: that needs 3 failures among 4 lives, and there "
            f"{'is' if chosen.failures == 1 else 'are'} {failures} among {chosen.units:,}. It is assumed to be "
            f"{taken}, which gives the shorter life of the two that were tried."
        )
    elif len(fits) > 1:
        best, second = sorted(fits, key=lambda fit: fit.aicc or 0.0)[:2]
        if (second.aicc or 0.0) - (best.aicc or 0.0) <= 2:
            said.append(f"The {second.kind} law suits the records about as well, and may give another life.")
    if 0 < chosen.failures < 10:
        said.append(f"With {failures}, fewer than 10, even the lower bound may be too long.")
    _, life, _ = chosen.life(survival, 0.5)
    if chosen.failures and (life > 2 * oldest or chosen.life(0.5, 0.5).estimate > 3 * oldest):
        said.append(
            f"This is a far extrapolation: no unit has been seen beyond an age of {figure(oldest)}, "
            "and most of the fitted law lies well past that."
        )
    return said
