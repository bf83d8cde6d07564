from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class DashboardsConfig(AppConfig):
    name = "wearline.dashboards"

    def ready(self) -> None:
        from wearline.assessments.engine.roll_ups import refresh_roll_ups
        from wearline.outbox.consumers import Consumer, Topic, register
        from wearline.work.models import WorkOrder

        def refresh_for_orders(events: list[dict[str, int]]) -> None:
            changed = WorkOrder.objects.filter(pk__among=[one["id"] for one in events])
            refresh_roll_ups(set(changed.values_list("asset", flat=True)))

        # These come a moment after their assessment, and an open page asks again only when a roll-up has changed.
        register(
            Consumer("order-pages", _("Open pages that show orders"), Topic.ORDER_EVENTS, refresh_for_orders),
            Consumer("conclusion-pages", _("Open pages that show reports"), Topic.CONCLUSIONS, refresh_roll_ups),
        )
