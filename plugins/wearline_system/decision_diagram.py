"""Binary decision diagrams: the exact chance of a logic in which events may repeat, and its minimal cut sets."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal, localcontext
from functools import cached_property
from itertools import groupby, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wearline_system.logic import MAX_LEAVES, Logic, TooLarge, by_first_appearance, interleaved, leaves

Floats = NDArray[np.float64]
Pair = tuple[int, int]

_NEVER, _ALWAYS = 0, 1
_QUICK_STEPS, _MOST_STEPS = 50_000, 1_500_000
_MOST_CELLS = 2_000_000
_DIGITS = 350
"""Enough that a difference of two chances keeps its digits down to the smallest float."""


class _Store:
    """Numbered nodes (level, low, high), each after its children: `high` follows if the level's event occurs."""

    def __init__(self, depth: int, steps: int) -> None:
        self.nodes = [(depth, _NEVER, _NEVER), (depth, _ALWAYS, _ALWAYS)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._steps = steps

    def add(self, level: int, low: int, high: int) -> int:
        node = level, low, high
        number = self._numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number

    def combine(self, pair: Pair, known: dict[Pair, int], rule: Callable[[int, int], int | None], sets: bool) -> int:
        """Apply an operation, whose plain cases `rule` settles, to two functions or to two families of `sets`.

        It keeps its own stack, as a diagram can be deeper than Python's.
        """
        nodes, stack = self.nodes, [pair]
        if (settled := rule(*pair)) is not None:
            return settled
        while stack:
            one, other = here = stack[-1]
            if here in known:
                stack.pop()
                continue
            (level, low, high), (other_level, other_low, other_high) = nodes[one], nodes[other]
            if level < other_level:
                other_low, other_high = other, _NEVER if sets else other
            elif other_level < level:
                level, low, high = other_level, one, _NEVER if sets else one
            below, above = rule(low, other_low), rule(high, other_high)
            if below is None and (below := known.get((low, other_low))) is None:
                stack.append((low, other_low))
            if above is None and (above := known.get((high, other_high))) is None:
                stack.append((high, other_high))
            if below is not None and above is not None:
                known[here] = below if above == (_NEVER if sets else below) else self.add(level, below, above)
                self._steps -= 1
                if self._steps < 0:
                    raise TooLarge
        return known[pair]

    def under(self, root: int) -> list[int]:
        """The nodes that `root` depends on, itself too, from the deepest level up."""
        needed = {root}
        for number in range(root, _ALWAYS, -1):
            if number in needed:
                needed.update(self.nodes[number][1:])
        return sorted(needed - {_NEVER, _ALWAYS}, key=lambda number: -self.nodes[number][0])


def _both(one: int, other: int) -> int | None:
    if one > _ALWAYS and other > _ALWAYS:
        return one if one == other else None
    return max(one, other) if one and other else _NEVER


def _either(one: int, other: int) -> int | None:
    if one > _ALWAYS and other > _ALWAYS:
        return one if one == other else None
    return _ALWAYS if one and other else max(one, other)


def _without(one: int, other: int) -> int | None:
    return _NEVER if one in (_NEVER, other) else one if other == _NEVER else None


def _build(logic: Logic, order: Sequence[int], steps: int) -> list[tuple[int, int, int]]:
    store, levels = _Store(len(order), steps), {event: level for level, event in enumerate(order)}
    memory: dict[Any, dict[Pair, int]] = {_both: {}, _either: {}}

    def join(rule: Callable[[int, int], int | None], one: int, other: int) -> int:
        return store.combine((one, other), memory[rule], rule, sets=False)

    def build(logic: Logic) -> int:
        if isinstance(logic, int):
            return store.add(levels[logic], _NEVER, _ALWAYS)
        members = sorted(map(build, logic.members), key=lambda member: -store.nodes[member][0])
        if logic.needed in (1, len(members)):
            rule = _either if logic.needed == 1 else _both
            while len(members) > 1:
                pairs = zip(members[::2], members[1::2], strict=False)
                members = [join(rule, *pair) for pair in pairs] + members[len(members) // 2 * 2 :]
            return members[0]
        at_least = [_ALWAYS] + [_NEVER] * logic.needed
        for seen, member in enumerate(members, 1):
            for count in range(min(seen, logic.needed), max(0, logic.needed - (len(members) - seen) - 1), -1):
                at_least[count] = join(_either, join(_both, member, at_least[count - 1]), at_least[count])
        return at_least[-1]

    kept = [_NEVER, _ALWAYS, *store.under(build(logic))]
    renumbered = {number: place for place, number in enumerate(kept)}
    return [(level, renumbered[low], renumbered[high]) for level, low, high in (store.nodes[one] for one in kept)]


class Diagram:
    """Raises `TooLarge` where it cannot be exact."""

    def __init__(self, logic: Logic) -> None:
        if next(islice(leaves(logic), MAX_LEAVES, None), None) is not None:
            raise TooLarge
        orders = dict.fromkeys((tuple(by_first_appearance(logic)), tuple(interleaved(logic))))
        # The size can turn on the order by many powers of ten, so each gets a short try before a long one.
        for steps in (_QUICK_STEPS, _MOST_STEPS):
            for order in orders:
                with suppress(TooLarge):
                    self._nodes, self.events = _build(logic, order, steps), order
                    return
        raise TooLarge

    def chances(self, of_events: Mapping[int, tuple[float, float]]) -> tuple[float, float, dict[int, float]]:
        """From each event's chances of not occurring and of occurring: the same two, and each Birnbaum importance."""
        with localcontext(prec=_DIGITS):
            risks = [Decimal(q) if q < r else 1 - Decimal(r) for r, q in (of_events[event] for event in self.events)]
            value = [Decimal(0), Decimal(1)]
            for level, low, high in self._nodes[2:]:
                value.append(value[low] + risks[level] * (value[high] - value[low]))
            reach, importance = [Decimal(0)] * (len(value) - 1) + [Decimal(1)], [Decimal(0)] * len(risks)
            for number in range(len(value) - 1, _ALWAYS, -1):
                level, low, high = self._nodes[number]
                importance[level] += reach[number] * (value[high] - value[low])
                reach[high] += (share := reach[number] * risks[level])
                reach[low] += reach[number] - share
            by_event = {event: abs(float(one)) for event, one in zip(self.events, importance, strict=True)}
            return abs(float(1 - value[-1])), abs(float(value[-1])), by_event

    def curves(self, of_events: Mapping[int, Floats]) -> Floats:
        """The two chances at many times at once. Each array has those two rows, and a column for each time."""
        times = of_events[self.events[0]].shape[1]
        result, width = np.empty((2, times)), max(1, _MOST_CELLS // len(self._nodes))
        for first in range(0, times, width):
            value = np.empty((len(self._nodes), 2, min(width, times - first)))
            value[:2] = np.eye(2)[:, :, None]
            for event, here, low, high in self._layers:
                spared, struck = of_events[event][:, first : first + width]
                value[here] = spared * value[low] + struck * value[high]
            result[:, first : first + width] = value[-1]
        return np.minimum(result, 1)

    @cached_property
    def _layers(self) -> list[tuple[int, slice, NDArray[np.intp], NDArray[np.intp]]]:
        layers, first = [], 2
        for level, nodes in groupby(self._nodes[2:], key=lambda node: node[0]):
            _, low, high = np.array(list(nodes)).T
            layers.append((self.events[level], slice(first, first + len(low)), low, high))
            first += len(low)
        return layers

    def cut_sets(self, most: int) -> list[tuple[int, ...]]:
        """The minimal sets of events that are enough, by Rauzy's method. They are counted before they are listed."""
        store, families = _Store(len(self.events), _MOST_STEPS), [_NEVER, _ALWAYS]
        known: dict[Pair, int] = {}
        for level, low, high in self._nodes[2:]:
            needing_it = store.combine((families[high], families[low]), known, _without, sets=True)
            families.append(store.add(level, families[low], needing_it))
        counts = [0, 1]
        for _, low, high in store.nodes[2:]:
            counts.append(counts[low] + counts[high])
        if counts[families[-1]] > most:
            raise TooLarge
        found, names = [], 0
        paths: list[tuple[int, tuple[int, ...]]] = [(families[-1], ())]
        while paths:
            number, events = paths.pop()
            if number == _ALWAYS:
                found.append(events)
                if (names := names + len(events)) > 50 * most:
                    raise TooLarge
            elif number != _NEVER:
                level, low, high = store.nodes[number]
                paths += [(low, events), (high, (*events, self.events[level]))]
        return found
