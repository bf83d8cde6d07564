"""A group's own record corrects its bands: where its lives fell short of their 10 % life too often, that life is cut.

Each life is forecast again from its earlier readings, with the other lives as its siblings. So the check is of the
forecasts that the group gets now, and not of those that it got before any of its lives had ended.
"""

import numpy as np

from wearline.maths.trend.arrays import Flags, Floats, Indices, evenly, ranks, run_starts
from wearline.maths.trend.lives import forecast
from wearline.maths.trend.readings import Paths
from wearline.maths.trend.siblings import Lessons

LEAST_LIVES = 8

_PROMISED = np.array([0.1, 0.5])
_MOST_LIVES = 120
_LOOKS = np.array([0.2, 0.4, 0.6, 0.8, 1.0])
"""When a life is looked at, as shares of its group's mean ended life. Shares of its own would give the answer away."""
_CHANCE = 1.0
"""An excess of early lives within this many standard errors may be chance, and changes nothing."""
_DEEPEST_CUT = np.log(0.1)


def check(paths: Paths, lessons: Lessons, lives: Floats, watched: Floats) -> None:
    """Fill in `lessons.track`. `lives` is inf where the limit had not been reached by the age `watched`."""
    group, groups = lessons.group, lessons.track.shape[1]
    over = np.isfinite(lives) & paths.shows_rate
    ended = np.bincount(group[over], minlength=groups)
    members = np.flatnonzero((ended[group] >= LEAST_LIVES) & paths.shows_rate)
    if not len(members):
        return
    members = members[np.lexsort((paths.age[members], over[members], group[members]))]
    rank, size = ranks(group[members])
    members = members[evenly(rank, size, np.minimum(size, _MOST_LIVES))]
    usual_life = np.bincount(group[over], lives[over] / ended[group[over]], groups).astype(float)
    looked_at, count = _looks(paths, members, usual_life[group[members]], lives)
    if not len(looked_at):
        return

    then = paths.until(looked_at, count)
    planned = forecast(then, _PROMISED, lessons.for_paths(looked_at))
    with np.errstate(all="ignore"):
        lasted = np.where(over, lives, watched)[looked_at] - then.age
        margins = np.log(lasted)[:, None] - np.log(planned.residual)
    # A forecast that rested on ended lives alone is not widened, so it is not checked.
    told = np.isfinite(margins[:, 0]) & (planned.ended_lives == 0)
    looked_at, margins = looked_at[told], margins[told]
    starts = run_starts(group[looked_at])[1:]
    for some, margin in zip(np.split(looked_at, starts), np.split(margins, starts), strict=True):
        if (known := len(np.unique(some[over[some]]))) >= LEAST_LIVES:
            count_of_lives = len(np.unique(some))
            widening, early = _judge(margin[:, 0], over[some], _PROMISED[0], count_of_lives)
            median_cut = _judge(margin[:, 1], over[some], _PROMISED[1], count_of_lives)[0] if widening else 0
            lessons.track[:, group[some[0]]] = widening, median_cut, early, known


def _looks(paths: Paths, members: Indices, usual_life: Floats, lives: Floats) -> tuple[Indices, Indices]:
    """Paths, each as often as it is looked at, and how many of its readings had been taken by then."""
    rows = paths.until(members, paths.count[members]).rows
    taken = rows.age[:, None] <= usual_life[rows.path, None] * _LOOKS
    count = np.add.reduceat(taken, rows.first, dtype=np.intp)
    age = rows.age[rows.first[:, None] + np.maximum(count - 1, 0)]
    place, look = np.nonzero((np.diff(count, prepend=0) > 0) & (age < lives[members, None]))
    return members[place], count[place, look]


def _judge(margins: Floats, over: Flags, promised: float, lives: int) -> tuple[float, float]:
    """The cut that would have kept the promise, and the share that fell short without it.

    `margins` are ln(time lasted / time forecast), and only lower bounds where the life is not `over`.
    Kaplan and Meier's estimate lets running lives count, since the first lives to end are the short ones.
    """
    order = np.lexsort((~over, margins))
    margins = margins[order]
    fallen = 1 - np.cumprod(1 - over[order] / np.arange(len(margins), 0, -1))
    early = fallen[margins < 0].max(initial=0)
    too_often = early > promised + _CHANCE * np.sqrt(promised * (1 - promised) / lives)
    return max(margins[np.argmax(fallen >= promised)], _DEEPEST_CUT) if too_often else 0.0, early
