"""What an asset has stood beneath at any time, from its own moves and those of everything above it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from wearline.core import plant_time
from wearline.plant.models import Asset, Position
from wearline.plant.models.assets import ids_in
from wearline.plant.usage import Span


class Stay(NamedTuple):
    """From `start` until just before `end`, in POSIX seconds."""

    start: float
    end: float
    line: Sequence[int]
    """From the site down to the asset itself."""


def positions_held(asset_ids: Iterable[int]) -> dict[int, list[Position]]:
    """For those that have any: where each began, and then its moves in order."""
    by_time: dict[int, dict[float, Position]] = defaultdict(dict)
    for position in Position.objects.live().filter(asset__among=list(asset_ids)).order_by("pk"):
        by_time[position.asset_id][plant_time.seconds_since(position.since)] = position
    return {pk: [own[start] for start in sorted(own)] for pk, own in by_time.items()}


def moves_among(held: Sequence[Position]) -> list[Position]:
    """The first, and each that changes the parent: a correction can leave a move that leads nowhere."""
    return [one for place, one in enumerate(held) if not place or one.parent_id != held[place - 1].parent_id]


class Whereabouts:
    def __init__(self, paths: Mapping[int, str]) -> None:
        """`paths` gives `Asset.path` by id. Where nothing has ever moved, this costs one query."""
        self._lines: dict[int, list[int]] = {}
        self._held: dict[int, list[Position]] = {}
        while paths:
            known = set(self._lines)
            for pk, path in paths.items():
                line = [*ids_in(path), pk]
                for depth in range(len(line), 0, -1):
                    if line[depth - 1] in self._lines:
                        break
                    self._lines[line[depth - 1]] = line[:depth]
            held = positions_held(self._lines.keys() - known)
            self._held |= {pk: moves for pk, own in held.items() if len(moves := moves_among(own)) > 1}
            former = {one.parent_id for own in held.values() for one in own if one.parent_id} - self._lines.keys()
            paths = _paths(former)

    @classmethod
    def of(cls, assets: Iterable[Asset]) -> "Whereabouts":
        return cls({asset.id: asset.path for asset in assets})

    @classmethod
    def by_ids(cls, asset_ids: Iterable[int]) -> "Whereabouts":
        return cls(_paths(asset_ids))

    @property
    def ids(self) -> set[int]:
        """The assets, and all that have ever stood above them."""
        return set(self._lines)

    def stays(self, pk: int) -> list[Stay]:
        """In order, covering all time."""
        line = self._lines[pk]
        if not self._held or self._held.keys().isdisjoint(line):
            return [Stay(-math.inf, math.inf, line)]
        return list(self._stays([pk], -math.inf, math.inf))

    def line_at(self, pk: int, time: float) -> Sequence[int]:
        return next(stay.line for stay in reversed(self.stays(pk)) if stay.start <= time)

    def spans_beneath(self, pk: int) -> dict[int, list[Span]]:
        """When it stood beneath, or was, each asset of its lines."""
        spans: dict[int, list[Span]] = defaultdict(list)
        for stay in self.stays(pk):
            for step in stay.line:
                own = spans[step]
                own.append((own.pop()[0] if own and own[-1][1] == stay.start else stay.start, stay.end))
        return spans

    def inherited(self, pk: int, spans: Mapping[int, Sequence[Span]]) -> list[Span]:
        """Of the spans of each asset, such as those spent mothballed, the parts that this one shared."""
        return [span for stay in self.stays(pk) for step in stay.line for span in within(stay, spans.get(step, ()))]

    def _stays(self, line: list[int], start: float, end: float) -> Iterator[Stay]:
        """`line` leads from the asset that is followed upward down to the one asked about."""
        if held := self._held.get(line[0]):
            steps = [(plant_time.seconds_since(one.since), one.parent_id) for one in held]
        else:
            steps = [(-math.inf, next(iter(self._lines[line[0]][-2:-1]), None))]
        for (since, parent), until in zip(steps, [*(since for since, _parent in steps[1:]), math.inf], strict=True):
            low, high = max(start, since), min(end, until)
            if low >= high:
                continue
            # Moves entered out of order can close a loop in the past, though never in the present.
            if parent is None or parent in line:
                yield Stay(low, high, line)
            else:
                yield from self._stays([parent, *line], low, high)


def _paths(asset_ids: Iterable[int]) -> dict[int, str]:
    return dict(Asset.objects.filter(pk__among=asset_ids).order_by().values_list("pk", "path"))


def within(stay: Stay, spans: Iterable[Span]) -> list[Span]:
    clipped = ((max(low, stay.start), min(high, stay.end)) for low, high in spans)
    return [(low, high) for low, high in clipped if low < high]


def ever_beneath(asset_ids: Iterable[int]) -> set[int]:
    """The assets, what they hold, and what they once held."""
    found = level = set(asset_ids)
    while level:
        children = Asset.objects.filter(parent__among=level).order_by().values_list("pk", flat=True)
        former = Position.objects.live().filter(parent__among=level).values_list("asset", flat=True)
        level = set(children.union(former, all=True)) - found
        found = found | level
    return found
