from wearline.core.periodic import periodic_task
from wearline.operations.backup import back_up_nightly


@periodic_task("wearline.backup", every=1800)
def back_up() -> None:
    back_up_nightly()
