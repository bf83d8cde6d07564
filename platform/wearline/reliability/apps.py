from django.apps import AppConfig
from django.db.models.signals import post_delete
from django.utils.translation import gettext_lazy as _


class ReliabilityConfig(AppConfig):
    name = "wearline.reliability"

    def ready(self) -> None:
        from wearline.outbox.consumers import Consumer, Topic, register
        from wearline.reliability.dashboard import posting
        from wearline.reliability.models import MonthlyTotals

        register(
            Consumer(
                posting.CONSUMER,
                _("Reliability totals"),
                Topic.ASSESSED,
                posting.post_monthly_totals,
                batch=300,
                is_lengthy=True,
                hurries=posting.POST,
            )
        )
        post_delete.connect(posting.take_out_of_tallies, MonthlyTotals)
