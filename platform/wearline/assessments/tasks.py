from django.conf import settings

from wearline.assessments.engine import worker
from wearline.core.periodic import EXPRESS, periodic_task
from wearline.plant.changes.stale import ASSESS_STALE


# With no broker, a command run beside `serve` cannot enqueue it, so the worker looks more often.
@periodic_task(ASSESS_STALE, every=10 if settings.BROKER_URL else 2)
def assess_stale() -> None:
    worker.assess_stale(seconds=20)


@periodic_task(EXPRESS, every=10)
def assess_fresh() -> None:
    worker.assess_fresh()
