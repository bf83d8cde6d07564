from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class InventoryConfig(AppConfig):
    name = "wearline.inventory"

    def ready(self) -> None:
        from wearline.inventory import sizing
        from wearline.outbox.consumers import Consumer, Topic, register

        register(
            Consumer("demand", _("The demand for spares"), Topic.ASSESSED, sizing.follow_parts),
            Consumer(
                sizing.CONSUMER, _("The stock needed"), Topic.SPARES, sizing.size_spares, batch=10, is_lengthy=True
            ),
        )
