"""Sending what is waiting, with retries. A crash in mid-send repeats a message; nothing loses one."""

import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.utils import timezone

from wearline.notices.models import Outgoing

T = TypeVar("T", bound=Outgoing)

WAITS = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 360, 720, 1440)]
"""After each failed try. It is given up after the last, about two days on."""
SECONDS_PER_TURN = 15


class NotSent(Exception):
    pass


class NotWanted(Exception):
    """It has been overtaken by events, and is dropped."""


def send_due(waiting: QuerySet[T, Any], send: Callable[[T], str]) -> bool:
    """Oldest first, until one fails: the rest would only wait for the same timeout. Says whether more are due."""
    deadline = time.monotonic() + SECONDS_PER_TURN
    while item := waiting.filter(next_try__lte=timezone.now()).order_by("tries", "pk").first():
        if time.monotonic() > deadline:
            return True
        row = waiting.filter(pk=item.pk)
        # Booking the next try first is also the claim: only one worker's update matches.
        if not row.filter(tries=item.tries).update(tries=item.tries + 1, next_try=timezone.now() + _wait(item)):
            continue
        try:
            row.update(result=send(item)[:200], is_sent=True, next_try=None)
        except NotWanted as reason:
            row.update(result=str(reason), next_try=None)
        except NotSent as failure:
            given_up = {"next_try": None} if item.tries >= len(WAITS) else {}
            row.update(result="".join(filter(str.isprintable, str(failure)))[:200], **given_up)
            break
    return False


def _wait(item: Outgoing) -> timedelta:
    return WAITS[min(item.tries, len(WAITS) - 1)]
