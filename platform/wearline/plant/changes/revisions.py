"""Values with the date from which they hold, so that fitting another make rewrites no history."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from wearline.core import plant_time
from wearline.plant.models import Change, Revision

Values = dict[str, Any]
Subject = tuple[int, str]
"""An asset's id, and a point's name or "" for its nameplate."""
Timeline = list[tuple[float, Values]]
"""Values and the time from which each holds, oldest first; the first holds from minus infinity."""

PARAMETER = "param."
"""Begins the name of a field that is one of the nameplate's `parameters`."""


@dataclass(frozen=True, slots=True)
class Wish:
    values: Values
    named: frozenset[str]
    """The fields that were given. The others are only today's, and are not carried back to an earlier date."""
    since: plant_time.When | None = None


@dataclass(slots=True)
class _Step:
    start: float
    values: Values
    dated: set[str]
    """The fields that were said to change here. A value from an earlier date holds only up to them."""


def load(asset_ids: Iterable[int]) -> dict[Subject, list[Revision]]:
    found = defaultdict(list)
    for revision in Revision.objects.live().filter(asset__among=list(asset_ids)).order_by("pk"):
        found[revision.asset_id, revision.point].append(revision)
    return found


def revise(
    change: Change, subject: Subject, stored: Sequence[Revision], present: Values | None, wishes: Sequence[Wish]
) -> tuple[Values, list[Revision]]:
    """The values that hold after `wishes`, and the unsaved revisions that say so. A new subject has no `present`."""

    def revision(values: Values, **more: Any) -> Revision:
        return Revision(change=change, asset_id=subject[0], point=subject[1], values=values, **more)

    wishes = sorted(wishes, key=lambda wish: plant_time.seconds_since(wish.since))
    if present is None or wishes[0].since is None:
        wishes = [next(same) for _values, same in groupby(wishes, lambda wish: wish.values)]
    if present is None and len(wishes) == 1 and not stored:
        return wishes[0].values, []
    base = [] if stored or present is None else [revision(present)]
    added = []
    if present is None or (wishes[0].since is None and len(wishes) > 1):  # A whole history, from its beginning.
        if present is not None and _is_stored(wishes, stored):
            return present, []
        added.append(revision(wishes[0].values))
        wishes = wishes[1:]
    for wish in wishes:
        since = plant_time.instant(wish.since) if wish.since else None
        line = timeline([*stored, *base, *added], wish.values, ())
        then = next(values for start, values in reversed(line) if since is None or start <= since.timestamp())
        if changed := sorted(wish.named & _differing(then, wish.values)):
            values = _with(then, wish.values, changed)
            added.append(revision(values, changed=changed, since=since or timezone.now(), amends=since is None))
    if present is not None and not added:
        return present, []
    return _latest([*stored, *base, *added]), [*base, *added]


def take_back(change: Change, mistaken: QuerySet[Revision]) -> dict[Subject, Values]:
    """Void these revisions, and give what then holds. What other revisions changed stays, field by field."""
    subjects = {pk: (asset, point) for pk, asset, point in mistaken.values_list("pk", "asset", "point")}
    stored, held, voided = load({asset for asset, _point in subjects.values()}), {}, list[int]()
    for subject in set(subjects.values()) & set(stored):
        first, *later = stored[subject]  # The first only says what held before the others.
        kept = [one for one in later if one.pk not in subjects]
        held[subject] = _latest([first, *kept])
        voided += [one.pk for one in stored[subject] if not kept or (one is not first and one.pk in subjects)]
    Revision.objects.filter(pk__among=voided).update(voided=change)
    return held


def timeline(stored: Sequence[Revision], present: Values, life_starts: Sequence[float]) -> Timeline:
    steps: list[_Step] = []
    for revision in stored:
        start = revision.since.timestamp() if revision.since else -math.inf
        if revision.amends and steps:
            start = max([steps[-1].start, *(fitted for fitted in life_starts if fitted <= start)])
        if not steps:
            steps = [_Step(-math.inf, revision.values, set())]
        elif revision.changed is None:
            steps = _replaced(steps, start, revision)
        else:
            _insert(steps, start, revision)
    return [(step.start, step.values) for step in steps] or [(-math.inf, present)]


def holding(line: Timeline, before: float) -> Values:
    return next(values for start, values in reversed(line) if start < before)


def _latest(stored: Sequence[Revision]) -> Values:
    return timeline(stored, {}, ())[-1][1]


def _replaced(steps: Sequence[_Step], start: float, whole: Revision) -> list[_Step]:
    kept = [step for step in steps if step.start < start]
    if whole.amends:
        dated = steps[-1].dated if steps[-1].start == start else set()
    else:
        dated = _differing(kept[-1].values, whole.values) if kept else set()
    return [*kept, _Step(start, whole.values, dated)]


def _insert(steps: list[_Step], start: float, revision: Revision) -> None:
    place, fields = bisect_right(steps, start, key=lambda step: step.start) - 1, set(revision.changed or ())
    if steps[place].start < start:
        place += 1
        steps.insert(place, _Step(start, steps[place - 1].values, set()))
    steps[place].values = _with(steps[place].values, revision.values, fields)
    steps[place].dated |= set() if revision.amends else fields
    for later in steps[place + 1 :]:
        fields -= later.dated
        later.values = _with(later.values, revision.values, fields)


def _is_stored(history: Sequence[Wish], stored: Sequence[Revision]) -> bool:
    """An export dates a correction by the start of its life, so the given dates are taken for those starts."""
    wanted = [(plant_time.seconds_since(wish.since), wish.values) for wish in history]
    line = timeline(stored, {}, [start for start, _values in wanted])
    return [next(same) for _values, same in groupby(line, lambda step: step[1])] == wanted


def _fields(values: Values) -> Values:
    plain = {name: value for name, value in values.items() if name != "parameters"}
    return plain | {PARAMETER + name: value for name, value in values.get("parameters", {}).items()}


def _differing(old: Values, new: Values) -> set[str]:
    before, after = _fields(old), _fields(new)
    return {name for name in before | after if before.get(name) != after.get(name)}


def _with(values: Values, source: Values, fields: Collection[str]) -> Values:
    """`values`, with those fields as `source` has them."""
    merged = values | {name: source[name] for name in fields if not name.startswith(PARAMETER)}
    if "parameters" in values:
        taken = {name.removeprefix(PARAMETER) for name in fields if name.startswith(PARAMETER)}
        parameters = values["parameters"] | {name: source["parameters"].get(name) for name in sorted(taken)}
        merged["parameters"] = {name: value for name, value in parameters.items() if value is not None}
    return merged
