"""What the reader of a forecast should be told about the readings behind it."""

from collections.abc import Callable

import numpy as np

from wearline.maths.trend.lives import Lives
from wearline.maths.trend.readings import Paths
from wearline.sdk._text import Text

_HELD = Text(
    "The last reading is far better than the one before, so the one before stands in for it. "
    "Correct it if it is a typo, or log the replacement if there was one."
)
_FELL_BACK = Text(
    "The readings once improved by more than a quarter of the margin, which spoils the forecast. "
    "Log the replacement or repair if there was one."
)
_OVERSIZE = Text(
    "The readings start well on the good side of the as-new value, which would hide wear, so that value is left out. "
    "Correct it, or the first reading if that is a typo."
)
_BETTER_THAN_NEW = Text(
    "The first reading is far on the good side of the as-new value, which can make the life too long. "
    "Correct the as-new value, or the reading if it is a typo."
)
_JUMPED = Text(
    "The last reading is far worse than the earlier rate foretold, so the 10 % life is no longer than "
    "the last two readings give. Measure again."
)
_BENT = Text(
    "The latest readings show a much higher rate than the earlier ones, so the 10 % life follows it. Measure again."
)


def remarks_on(paths: Paths, lives: Lives, describe_age: Callable[[int, float], str]) -> dict[int, list[str]]:
    """Warnings by path, for those that have any. `describe_age` puts an age on a path into words."""
    found: dict[int, list[str]] = {}
    for path, ages in paths.typos.items():
        named = Text("; ").join(describe_age(path, age) for age in sorted(ages)[:5])
        if len(ages) > 5:
            named = Text("{ages} and {count} more", ages=named, count=len(ages) - 5)
        said = Text("Left out as a likely typo, being far from both its neighbours: the reading at {ages}.", ages=named)
        found[path] = [said]
    for flagged, text in (
        (paths.held, _HELD),
        (paths.fell_back, _FELL_BACK),
        (np.isin(np.arange(len(paths.age)), paths.oversize), _OVERSIZE),
        (paths.anchored & (paths.rows.value[paths.rows.first] <= -1), _BETTER_THAN_NEW),
        (lives.jumped, _JUMPED),
        (lives.bent, _BENT),
    ):
        for path in np.flatnonzero(flagged).tolist():
            found.setdefault(path, []).append(text)
    return found
