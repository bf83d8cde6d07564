from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class OperationsConfig(AppConfig):
    name = "wearline.operations"

    def ready(self) -> None:
        from wearline.operations.metrics import count_plugin_use
        from wearline.operations.plugin_settings import stored_settings
        from wearline.outbox.consumers import Consumer, Topic, register
        from wearline.registry import host

        host.stored_settings = stored_settings
        register(Consumer("metrics", _("The plugins' metrics"), Topic.PLUGIN_USE, count_plugin_use))
