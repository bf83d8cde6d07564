from django.apps import AppConfig

from wearline.core import languages
from wearline.sdk import _text


class UiConfig(AppConfig):
    name = "wearline.ui"

    def ready(self) -> None:
        _text.reader = languages.reader
