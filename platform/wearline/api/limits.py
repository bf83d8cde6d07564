"""The limits on a request's size and nesting, and on a token's rate."""

import codecs
import logging
import threading
import time
from collections import Counter
from functools import cache
from typing import Any, cast

import redis
from django.conf import settings
from django.http import HttpRequest
from ninja.errors import HttpError
from ninja.parser import Parser
from pydantic_core import from_json

logger = logging.getLogger(__name__)

MAX_BYTES = 10 * 2**20
MAX_ROWS = 50_000
MAX_DEPTH = 64
REQUESTS, WINDOW_SECONDS = 2000, 10

_REDIS_REST_SECONDS = 30


def check_size(request: HttpRequest) -> None:
    length = request.headers.get("Content-Length", "")
    if length.isdecimal() and int(length) > MAX_BYTES:
        raise HttpError(413, "The request is larger than 10 MiB. Send it in several batches.")


def check_body(request: HttpRequest) -> Any:
    try:
        body = from_json(request.body.removeprefix(codecs.BOM_UTF8))
    except ValueError as error:
        if "recursion limit" in str(error):
            raise _too_deep() from None
        raise HttpError(400, f"The body is not valid JSON in UTF-8: {error}.") from None
    if isinstance(body, list) and len(body) > MAX_ROWS:
        raise HttpError(413, f"The list has more than {MAX_ROWS:,} items. Send it in several batches.")
    level = [body]
    for _depth in range(MAX_DEPTH + 1):
        holders = [one for one in level if isinstance(one, dict | list)]
        if not holders:
            return body
        level = [inner for one in holders for inner in (one.values() if isinstance(one, dict) else one)]
    raise _too_deep()


def _too_deep() -> HttpError:
    return HttpError(400, f"The body is nested more than {MAX_DEPTH} levels deep.")


class BoundedParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return check_body(request)


class RateLimit:
    """Counts in Redis where there is one, so that all processes share the count; else, or if it fails, in memory."""

    def __init__(self, redis_url: str) -> None:
        timeouts = {"socket_timeout": 0.25, "socket_connect_timeout": 0.25, "retry": None}
        self._redis = redis.Redis.from_url(redis_url, **timeouts) if redis_url else None
        self._rests_until = 0.0
        self._lock = threading.Lock()
        self._window = 0
        self._counts = Counter[str]()

    def wait(self, key: str) -> int:
        """Count a request. Gives 0 if it may go ahead, else the seconds until one may."""
        window, passed = divmod(int(time.time()), WINDOW_SECONDS)
        count = max(self._count_here(key, window), self._count_everywhere(key, window))
        return 0 if count <= REQUESTS else WINDOW_SECONDS - passed

    def _count_here(self, key: str, window: int) -> int:
        with self._lock:
            if window != self._window:
                self._window, self._counts = window, Counter()
            self._counts[key] += 1
            return self._counts[key]

    def _count_everywhere(self, key: str, window: int) -> int:
        if self._redis is None or time.monotonic() < self._rests_until:
            return 0
        name, steps = f"wearline:rate:{key}:{window}", self._redis.pipeline()
        steps.incr(name)
        steps.expire(name, 2 * WINDOW_SECONDS)
        try:
            return cast(int, steps.execute()[0])
        except redis.RedisError as error:
            logger.warning("Redis cannot be reached, so each process counts API requests by itself: %s", error)
            self._rests_until = time.monotonic() + _REDIS_REST_SECONDS
            return 0


@cache
def rate_limit() -> RateLimit:
    return RateLimit(settings.BROKER_URL)
