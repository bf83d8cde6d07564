from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ConclusionsConfig(AppConfig):
    name = "wearline.conclusions"

    def ready(self) -> None:
        from wearline.conclusions.contradictions import flag_contradictions
        from wearline.outbox.consumers import Consumer, Topic, register

        register(Consumer("conclusions", _("Checks of signed reports"), Topic.ASSESSED, flag_contradictions))
