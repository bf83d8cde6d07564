from wearline.core.periodic import chore, nudge
from wearline.plant.changes import stale
from wearline.repairs.stock import SIZE_STOCK
from wearline.work import plans, rulings, stocking


@chore(plans.GENERATE, every=300)
def generate_orders() -> None:
    plans.generate_orders()


@chore("wearline.expire-rulings", every=60)
def expire_rulings() -> None:
    rulings.expire_rulings()


@chore(SIZE_STOCK, every=60)
def size_stock() -> None:
    if not stale.is_backlog() and stocking.size_stock(seconds=20):
        nudge(SIZE_STOCK)
