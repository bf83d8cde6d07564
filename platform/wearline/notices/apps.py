from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class NoticesConfig(AppConfig):
    name = "wearline.notices"

    def ready(self) -> None:
        from wearline.notices import events, runs, upgrades, webhooks
        from wearline.outbox.consumers import Consumer, Topic, register

        register(
            Consumer(upgrades.CONSUMER, _("Runs for changed plugins"), Topic.NEW_VERSIONS, upgrades.start_runs),
            Consumer(events.CONSUMER, _("Notices"), Topic.NEWS, events.follow_parts),
            Consumer("conclusion-notices", _("Notices of reports"), Topic.CONCLUSIONS, events.follow_conclusions),
            Consumer(runs.CONSUMER, _("The list of each run's changes"), Topic.NEWS, runs.note_changes),
            Consumer(webhooks.CONSUMER, _("Webhooks for statuses"), Topic.NEWS, webhooks.tell_of_statuses),
            Consumer("order-webhooks", _("Webhooks for work orders"), Topic.ORDER_EVENTS, webhooks.tell_of_orders),
        )
