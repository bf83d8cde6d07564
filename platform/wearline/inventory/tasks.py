from wearline.core.periodic import enqueue, periodic_task
from wearline.inventory import sizing
from wearline.plant.changes import stale
from wearline.repairs.stock import SIZE_STOCK


@periodic_task(SIZE_STOCK, every=60)
def size_stock() -> None:
    if not stale.is_backlog() and sizing.size_stock(seconds=20):
        enqueue(SIZE_STOCK)
