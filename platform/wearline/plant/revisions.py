"""Values with the date from which they hold, so that fitting another make rewrites no history."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from wearline.plant import moments
from wearline.plant.models import Change, Revision

Values = dict[str, Any]
Subject = tuple[int, str]
"""An asset's id, and a point's name or "" for its nameplate."""
Timeline = list[tuple[float, Values]]
"""Values and the time from which each holds, oldest first; the first holds from minus infinity."""


@dataclass(frozen=True, slots=True)
class Wish:
    values: Values
    since: moments.When | None = None


def load(asset_ids: Iterable[int]) -> dict[Subject, list[Revision]]:
    found = defaultdict(list)
    for revision in Revision.objects.live().filter(asset__among=list(asset_ids)).order_by("pk"):
        found[revision.asset_id, revision.point].append(revision)
    return found


def revise(
    change: Change, subject: Subject, stored: Sequence[Revision], present: Values | None, wishes: Sequence[Wish]
) -> tuple[Values, list[Revision]]:
    """The values that hold after `wishes`, and the unsaved revisions that say so. A new subject has no `present`."""
    wishes = sorted(wishes, key=lambda wish: _seconds(wish.since))
    dated = [wish for wish in wishes if wish.since is not None]
    if present == wishes[-1].values and (len(wishes) == 1 or all(_is_stored(wish, stored) for wish in wishes)):
        return wishes[-1].values, []

    def revision(values: Values, **timing: Any) -> Revision:
        return Revision(change=change, asset_id=subject[0], point=subject[1], values=values, **timing)

    added = []
    if present is None:
        if len(wishes) == 1:
            return wishes[0].values, []
        added.append(revision(wishes[0].values))
        dated = [wish for wish in dated if wish is not wishes[0]]
    elif dated and wishes[0].since is None:
        added.append(revision(wishes[0].values))  # A whole history, given again from its beginning.
    else:
        if not stored:
            added.append(revision(present))
        if not dated:
            added.append(revision(wishes[-1].values, since=timezone.now(), amends=True))
    added += [revision(wish.values, since=moments.instant(wish.since)) for wish in dated if wish.since]
    return wishes[-1].values, added


def timeline(stored: Sequence[Revision], present: Values, life_starts: Sequence[float]) -> Timeline:
    """Each revision holds from its time on, over whatever was said before it was made."""
    line: Timeline = []
    for revision in stored:
        start = revision.since.timestamp() if revision.since else -math.inf
        if revision.amends:
            start = max([line[-1][0], *(fitted for fitted in life_starts if fitted <= start)])
        line = [*(step for step in line if step[0] < start), (start, revision.values)]
    return line or [(-math.inf, present)]


def holding(line: Timeline, before: float) -> Values:
    return next(values for start, values in reversed(line) if start < before)


def _is_stored(wish: Wish, stored: Sequence[Revision]) -> bool:
    """Among those since the history was last given from its beginning."""
    beginning = max((place for place, one in enumerate(stored) if one.since is None), default=0)
    since = wish.since and moments.instant(wish.since).timestamp()
    return any(
        one.values == wish.values and (one.amends or since is None or since == (one.since and one.since.timestamp()))
        for one in stored[beginning:]
    )


def _seconds(when: moments.When | None) -> float:
    return -math.inf if when is None else moments.instant(when).timestamp()
