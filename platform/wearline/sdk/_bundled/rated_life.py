"""How far a part is trusted for having lasted.

The rated life is the one that nine new parts in ten reach. A law with a long tail reads survival past it as proof of
strength, and then promises an old part many times the life of a new one. Nobody has measured that strength.
"""

from collections.abc import Iterable

from wearline.sdk._assessment import PROBABILITIES, Alarm
from wearline.sdk._figures import figure

RATED_SURVIVAL = 0.9
SURVIVALS = tuple(1 - probability for probability in PROBABILITIES)


def credited(reached: float, left: Iterable[float], as_new: Iterable[float]) -> list[float]:
    """The lives `left` at each of `SURVIVALS`, to a part whose age a new one reaches with the chance `reached`.

    Past its rated life it gets no more than a new part.
    """
    return [float(min(pair) if reached < RATED_SURVIVAL else pair[0]) for pair in zip(left, as_new, strict=True)]


def overdue(name: str, reached: float) -> list[Alarm]:
    """For a life that is calculated from the nameplate, which nothing but the part's survival bears out."""
    if reached < 0.5:
        reason = f"{name}: fewer than half of such parts would have lasted this long. Inspect it, and check its data."
        return [Alarm("urgent", reason)]
    if reached < RATED_SURVIVAL:
        failed = figure(100 * (1 - reached), "%", digits=2)
        reason = (
            f"{name}: it is past its rated life, and {failed} of such parts would have failed. Inspect or renew it."
        )
        return [Alarm("plan", reason)]
    return []
