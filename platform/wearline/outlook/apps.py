from django.apps import AppConfig
from django.db.models.signals import post_delete
from django.utils.translation import gettext_lazy as _


class OutlookConfig(AppConfig):
    name = "wearline.outlook"

    def ready(self) -> None:
        from wearline.outbox.consumers import Consumer, Topic, register
        from wearline.outlook.models import ServiceInterval
        from wearline.outlook.outlook_rows import keep_outlook_rows
        from wearline.outlook.track import scanning, upkeep

        register(
            Consumer("outlook", _("The outlook"), Topic.ASSESSED, keep_outlook_rows),
            Consumer(upkeep.CONSUMER, _("Forecast accuracy"), Topic.ASSESSED, upkeep.scan, batch=500, is_lengthy=True),
        )
        post_delete.connect(scanning.outdate_tally, ServiceInterval)
