from typing import Any

from django.apps import AppConfig


class ReliabilityConfig(AppConfig):
    name = "wearline.reliability"

    def ready(self) -> None:
        from wearline.assessments.storing import assessed
        from wearline.config.celery import nudge
        from wearline.reliability.dashboard.posting import POST

        def hurry(**_news: Any) -> None:
            nudge(POST)

        assessed.connect(hurry, weak=False, dispatch_uid=POST)
