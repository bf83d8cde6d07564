"""Running since the last overhaul, when the duty has changed along the way."""

from collections.abc import Callable
from typing import TypeVar

from wearline.sdk import History, Repair

P = TypeVar("P")


def last_overhaul(history: History[P]) -> Repair | None:
    """Of the whole machine: an overhaul of one unit beneath it does not count."""
    overhauls = (repair for repair in history.repairs if repair.action == "overhaul" and not repair.beneath)
    return max(overhauls, key=lambda repair: (repair.date, repair.age), default=None)


def equivalent_running(history: History[P], start: float, end: float, severity: Callable[[P], float]) -> float:
    """The running under today's duty that wears as much as the ages from `start` to `end` did.

    `severity` is how many times as fast as today's an earlier duty wore.
    """
    running = end - start
    for duty in history.earlier_duties:
        if (overlap := min(duty.end_age, end) - max(duty.start_age, start)) > 0:
            running += overlap * (severity(duty.parameters) - 1)
    return max(0.0, running)
