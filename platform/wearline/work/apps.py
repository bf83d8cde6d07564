from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class WorkConfig(AppConfig):
    name = "wearline.work"

    def ready(self) -> None:
        from wearline.outbox.consumers import Consumer, Topic, register
        from wearline.people.removal import HOLDINGS, Holding
        from wearline.work import alarms, assignments, plan_orders, plans, rulings

        register(
            Consumer("rulings", _("Engineers' dispositions"), Topic.NEWS, rulings.follow_replacements),
            Consumer("orders", _("Work orders"), Topic.ASSESSED, alarms.follow_alarms),
            Consumer(plans.CONSUMER, _("PM schedules"), Topic.ASSESSED, plan_orders.follow_plans, batch=1000),
        )
        # Plans first, so that they hand the person no new order meanwhile.
        HOLDINGS.append(Holding(assignments.warning_of_plans, assignments.unassign_plans))
        HOLDINGS.append(Holding(assignments.warning_of_orders, assignments.unassign_orders))
