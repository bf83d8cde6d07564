"""Celery's worker and beat: as processes of their own, or as threads inside `wearline serve`."""

import sys
import threading
import time
from functools import partial
from typing import Any, NoReturn

from celery.apps.worker import Worker
from celery.beat import ScheduleEntry, Scheduler
from celery.signals import setup_logging
from celery.worker import WorkController
from django.db import connections
from django.utils.module_loading import autodiscover_modules

from wearline.core.periodic import EXPRESS, app, enqueue
from wearline.core.supervisor import supervise

_ALONE: dict[str, Any] = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}


@setup_logging.connect
def _keep_our_logging(**_signal: Any) -> None:
    """With a receiver here, Celery leaves logging as the settings made it."""


class _Enqueuing(Scheduler):
    """Sends as any writer does, so a broker that is down costs a log line and never the process."""

    producer: Any = None

    def apply_entry(self, entry: ScheduleEntry, producer: object = None) -> None:
        enqueue(str(entry.task))

    def setup_schedule(self) -> None:
        self.merge_inplace(self.app.conf.beat_schedule)


def run_worker(concurrency: int) -> None:
    """So many processes for the periodic tasks, and one more for fresh readings, which then wait for no other."""
    autodiscover_modules("tasks")
    connections.close_all()  # Forked children must not share a connection.
    app.finalize()
    jobs = {f"tasks ({number + 1})": partial(_consume, app.conf.task_default_queue) for number in range(concurrency)}
    supervise(jobs | {"fresh readings": partial(_consume, EXPRESS)})


def _consume(queue: str) -> None:
    # With its event loop, a Celery worker can stop reading for good once Redis has restarted. Without it, the
    # children of a prefork pool share a lock that dies with whichever holds it. So each is a worker of its own.
    options: dict[str, Any] = _ALONE | {"quiet": True, "use_eventloop": False, "queues": [queue]}
    worker = Worker(app, pool_cls="solo", concurrency=1, **options)
    worker.start()
    sys.exit(worker.exitcode)


def run_beat() -> NoReturn:
    """It keeps no file: every periodic task finds what is due in the database, so each runs once at the start."""
    autodiscover_modules("tasks")
    for name in app.conf.beat_schedule:
        enqueue(name)
    connections.close_all()
    scheduler = _Enqueuing(app, max_interval=5)
    while True:
        time.sleep(max(scheduler.tick(), 0))


def start_embedded() -> None:
    autodiscover_modules("tasks")
    threading.Thread(target=_work, name="worker", daemon=True).start()
    threading.Thread(target=run_beat, name="beat", daemon=True).start()


def _work() -> None:
    app.finalize()
    # A task takes one thread at most, so with one to spare no task ever waits for another.
    WorkController(app, pool_cls="threads", concurrency=len(app.conf.beat_schedule) + 1, **_ALONE).start()
