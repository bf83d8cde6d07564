"""Checks that span several inputs."""

from collections.abc import Sequence
from itertools import pairwise

from wearline.sdk import Refusal, Text


def require_rising(name: str, numbers: Sequence[float], what: str) -> None:
    for place, (before, after) in enumerate(pairwise(numbers), start=2):
        if after <= before:
            raise Refusal(
                name,
                Text(
                    "item {place}: {what} must rise, but {after:g} follows {before:g}",
                    place=place,
                    what=what,
                    after=after,
                    before=before,
                ),
            )
