"""The Celery application. Messages only hurry work along: what is owed is always a row in the database."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial, wraps

from celery import Celery, current_task
from django.db import close_old_connections, transaction

from wearline.config import environment

logger = logging.getLogger(__name__)

EXPRESS = "wearline.express"
"""The one task that people wait for. It has a queue of the same name, and a process in each worker, to itself."""

_broker = environment.broker()

app = Celery("wearline", broker=_broker or "memory://localhost", fixups=[])
app.conf.update(
    task_default_queue="wearline",
    task_routes={EXPRESS: {"queue": EXPRESS}} if _broker else {},
    task_ignore_result=True,
    task_publish_retry=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options=(
        {"socket_timeout": 5, "socket_connect_timeout": 2} if _broker else {"polling_interval": 0.05}
    ),
    # No limit: a worker that had filled its prefetch would look for more only every two seconds.
    worker_prefetch_multiplier=0,
    worker_hijack_root_logger=False,
    worker_redirect_stdouts=False,
    worker_cancel_long_running_tasks_on_connection_loss=True,
    worker_enable_remote_control=False,
    beat_schedule={},
)

_sender = ThreadPoolExecutor(1, "enqueue")
_waiting: set[str] = set()


def periodic_task(name: str, *, every: float) -> Callable[[Callable[[], object]], Callable[[], object]]:
    """Make a function in an app's `tasks.py` a Celery task that beat runs `every` so many seconds.

    It must be safe to run twice, and twice at once.
    """

    def register(function: Callable[[], object]) -> Callable[[], object]:
        wanted, running = threading.Event(), threading.Lock()
        last_start = 0.0

        @wraps(function)
        def run() -> None:
            nonlocal last_start
            # A run answers every message sent before it began. Else, under a steady stream of readings,
            # each would get a full run of its own, and mail and imports would wait behind them all.
            sent_at = getattr(current_task.request, "sent_at", None) if current_task else None
            if sent_at and sent_at < last_start <= time.time():
                return
            wanted.set()
            # If another thread of this process is at it, that thread goes round again.
            while wanted.is_set() and running.acquire(blocking=False):
                try:
                    wanted.clear()
                    last_start = time.time()
                    close_old_connections()
                    function()
                finally:
                    running.release()
                    close_old_connections()

        app.task(name=name)(run)
        app.conf.beat_schedule[name] = {"task": name, "schedule": every}
        return function

    return register


def enqueue(name: str) -> None:
    """Ask for a periodic task to run once the current transaction commits. Nobody waits for the broker."""
    transaction.on_commit(partial(_queue, name))


def _queue(name: str) -> None:
    if name not in _waiting:
        _waiting.add(name)
        _sender.submit(_send, name)


def _send(name: str) -> None:
    _waiting.discard(name)
    try:
        with app.connection_for_write(transport_options={"max_retries": 0}) as connection:
            app.send_task(name, connection=connection, expires=3600, headers={"sent_at": time.time()})
    except Exception as error:
        logger.warning("The broker cannot be reached, so %s waits for its schedule: %s", name, error)
