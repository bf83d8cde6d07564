from wearline.core.periodic import enqueue, periodic_task
from wearline.plant.changes import stale
from wearline.repairs.stock import SIZE_STOCK
from wearline.work import plans, rulings, stocking


@periodic_task(plans.GENERATE, every=300)
def generate_orders() -> None:
    plans.generate_orders()


@periodic_task("wearline.expire-rulings", every=60)
def expire_rulings() -> None:
    rulings.expire_rulings()


@periodic_task(SIZE_STOCK, every=60)
def size_stock() -> None:
    if not stale.is_backlog() and stocking.size_stock(seconds=20):
        enqueue(SIZE_STOCK)
