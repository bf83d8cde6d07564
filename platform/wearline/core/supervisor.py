"""Keeping child processes running. They share no lock or pipe, so the death of one harms no other."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Mapping
from multiprocessing.connection import wait

logger = logging.getLogger(__name__)

_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)
_MOST_FALSE_STARTS = 5
_FALSE_START_SECONDS = 10


class CannotStart(Exception):
    """A child keeps failing as it starts, which another try will not mend."""


class _Child:
    def __init__(self, name: str, job: Callable[[], None]) -> None:
        self.name, self._job, self._false_starts = name, job, 0
        self._start()

    def revive(self) -> None:
        if (status := self.process.exitcode) is None:
            return
        has_failed_at_once = status > 0 and time.monotonic() - self._started < _FALSE_START_SECONDS
        self._false_starts = self._false_starts + 1 if has_failed_at_once else 0
        if self._false_starts >= _MOST_FALSE_STARTS:
            raise CannotStart(f"The process for {self.name} keeps failing as it starts. The log says why.")
        logger.warning("The process for %s ended with status %s, so another is started.", self.name, status)
        self._start()

    def _start(self) -> None:
        self.process = multiprocessing.get_context("fork").Process(target=_run, args=[self._job, os.getpid()])
        self._started = time.monotonic()
        self.process.start()


def supervise(jobs: Mapping[str, Callable[[], None]]) -> None:
    """Run each job in a process of its own, again whenever it ends, until this process is told to stop."""
    stops: list[int] = []
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda number, _frame: stops.append(number))
    children = [_Child(name, job) for name, job in jobs.items()]
    try:
        while not stops:
            for child in children:
                child.revive()
            time.sleep(0.5)
    finally:
        # Asked again and again, since a child that has only just started may miss it. Each ends its task first.
        while running := [child.process for child in children if child.process.is_alive()]:
            for process in running:
                process.terminate()
            wait([process.sentinel for process in running], timeout=5)


def _run(job: Callable[[], None], supervisor: int) -> None:
    def stop_when_orphaned() -> None:
        while os.getppid() == supervisor:
            time.sleep(1)
        os.kill(os.getpid(), signal.SIGTERM)

    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    threading.Thread(target=stop_when_orphaned, name="watch", daemon=True).start()
    job()
