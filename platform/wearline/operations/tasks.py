from wearline.core.periodic import chore
from wearline.operations.backup import back_up_nightly


@chore("wearline.backup", every=1800)
def back_up() -> None:
    back_up_nightly()
