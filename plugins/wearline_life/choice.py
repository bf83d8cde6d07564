"""Which law to take from a set of lives, and what to tell whoever relies on it."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from wearline.sdk import Refusal, Text, figure
from wearline_life._fields import counted, law_name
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
    said: list[str] = []
    failures = counted(chosen.failures, "failure")
    if not chosen.failures:
        said.append(Text("Nothing has failed, so the life cannot be estimated yet: this is only a lower bound on it."))
    if assumed:
        taken = (
            Text("a constant failure rate")
            if chosen.kind == "exponential"
            else Text("wear-out with a Weibull shape of 3")
        )
        said.append(
            Text.plural(
                "The shape of the law cannot be estimated yet: that needs 3 failures among 4 lives, and there is "
                "{count:,} failure among {units:,}. It is assumed to be {taken}, which gives the shorter life of the "
                "two that were tried.",
                "The shape of the law cannot be estimated yet: that needs 3 failures among 4 lives, and there are "
                "{count:,} failures among {units:,}. It is assumed to be {taken}, which gives the shorter life of the "
                "two that were tried.",
                count=chosen.failures,
                units=chosen.units,
                taken=taken,
            )
        )
    elif len(fits) > 1:
        best, second = sorted(fits, key=lambda fit: fit.aicc or 0.0)[:2]
        if (second.aicc or 0.0) - (best.aicc or 0.0) <= 2:
            said.append(
                Text(
                    "The {kind} law suits the records about as well, and may give another life.",
                    kind=law_name(second.kind),
                )
            )
    if 0 < chosen.failures < 10:
        said.append(Text("With {failures}, fewer than 10, even the lower bound may be too long.", failures=failures))
    _, life, _ = chosen.life(survival, 0.5)
    if chosen.failures and (life > 2 * oldest or chosen.life(0.5, 0.5).estimate > 3 * oldest):
        said.append(
            Text(
                "This is a far extrapolation: no unit has been seen beyond an age of {oldest}, and most of the "
                "fitted law lies well past that.",
                oldest=figure(oldest),
            )
        )
    return said
