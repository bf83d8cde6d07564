from django.apps import AppConfig

from wearline.sdk import _text
from wearline.ui import languages


class UiConfig(AppConfig):
    name = "wearline.ui"

    def ready(self) -> None:
        _text.reader = languages.reader
