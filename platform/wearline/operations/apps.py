from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class OperationsConfig(AppConfig):
    name = "wearline.operations"

    def ready(self) -> None:
        from wearline.operations.metrics import count_plugin_use
        from wearline.outbox.consumers import Consumer, Topic, register

        register(Consumer("metrics", _("The plugins' metrics"), Topic.PLUGIN_USE, count_plugin_use))
