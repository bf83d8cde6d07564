from django.apps import AppConfig


class NoticesConfig(AppConfig):
    name = "wearline.notices"

    def ready(self) -> None:
        from wearline.assessments.storing import assessed
        from wearline.notices import events, runs, webhooks
        from wearline.work.orders import order_changed

        assessed.connect(events.notice_worsening)
        assessed.connect(runs.note_changes)
        assessed.connect(webhooks.tell_of_statuses)
        order_changed.connect(webhooks.tell_of_orders)
