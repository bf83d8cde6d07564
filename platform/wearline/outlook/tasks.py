from wearline.core.periodic import chore, nudge
from wearline.outlook.track.upkeep import keep_up

TRACK_RECORD = "wearline.track-record"


@chore(TRACK_RECORD, every=15)
def track_record() -> None:
    if keep_up(seconds=30):
        nudge(TRACK_RECORD)
