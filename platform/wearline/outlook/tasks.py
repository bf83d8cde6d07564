from wearline.core.periodic import enqueue, periodic_task
from wearline.outlook.track.upkeep import keep_up

TRACK_RECORD = "wearline.track-record"


@periodic_task(TRACK_RECORD, every=15)
def track_record() -> None:
    if keep_up(seconds=30):
        enqueue(TRACK_RECORD)
