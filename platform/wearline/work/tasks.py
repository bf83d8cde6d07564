from wearline.core.periodic import periodic_task
from wearline.work import plans, rulings


@periodic_task(plans.GENERATE, every=300)
def generate_orders() -> None:
    plans.generate_orders()


@periodic_task("wearline.expire-rulings", every=60)
def expire_rulings() -> None:
    rulings.expire_rulings()
