"""The logic of a failure, apart from the words that a block diagram or a fault tree uses for it."""

from collections.abc import Iterator
from typing import NamedTuple

from pydantic import Discriminator

MAX_LEAVES = 200_000


class Vote(NamedTuple):
    """Occurs when at least `needed` of its members do. A number is an independent basic event."""

    needed: int
    members: tuple["Vote | int", ...]


Logic = Vote | int


class TooLarge(Exception):
    """The exact answer would take more time or memory than is allowed."""


def _name_or_group(node: object) -> str:
    return "name" if isinstance(node, str) else "group"


NAME_OR_GROUP = Discriminator(_name_or_group)


def leaves(logic: Logic) -> Iterator[int]:
    if isinstance(logic, int):
        yield logic
    else:
        for member in logic.members:
            yield from leaves(member)


def by_first_appearance(logic: Logic) -> list[int]:
    return list(dict.fromkeys(leaves(logic)))


def interleaved(logic: Logic) -> list[int]:
    """Each event straight after the one that it first follows, which keeps related events together."""
    after: dict[int, int] = {-1: -1}
    previous = -1
    for event in leaves(logic):
        if event not in after:
            after[event], after[previous] = after[previous], event
        previous = event
    order = [after[-1]]
    while after[order[-1]] != -1:
        order.append(after[order[-1]])
    return order
