from django.conf import settings

from wearline.assessments import sweeping
from wearline.config.celery import EXPRESS, chore
from wearline.plant.stale import SWEEP


# With no broker, a command run beside `serve` cannot nudge it, so the sweep looks more often.
@chore(SWEEP, every=10 if settings.BROKER_URL else 2)
def sweep() -> None:
    sweeping.sweep(seconds=20)


@chore(EXPRESS, every=10)
def sweep_fresh() -> None:
    sweeping.sweep_fresh()
