from importlib import import_module

from django.apps import AppConfig


class PlantConfig(AppConfig):
    name = "wearline.plant"

    def ready(self) -> None:
        import_module("wearline.core.bulk")  # It registers the `among` lookup.
        import_module("wearline.core.folding")
