from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "wearline.operations"

    def ready(self) -> None:
        from wearline.assessments.storing import assessed
        from wearline.operations.metrics import count_plugin_use

        assessed.connect(count_plugin_use)
