"""Checks that span several inputs."""

from collections.abc import Sequence
from itertools import pairwise

from wearline.sdk import Inputs, Refusal


def require_together(given: Inputs, *names: str) -> None:
    """Refuse the first one missing from a group that is given whole or not at all."""
    present = [name for name in names if getattr(given, name) is not None]
    missing = [name for name in names if name not in present]
    if present and missing:
        raise Refusal(missing[0], f"is required with {' and '.join(present)}")


def require_rising(name: str, numbers: Sequence[float], what: str) -> None:
    for place, (before, after) in enumerate(pairwise(numbers), start=2):
        if after <= before:
            raise Refusal(name, f"item {place}: {what} must rise, but {after:g} follows {before:g}")
