"""Form fields that repairs, spares and work orders share."""

import uuid
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.conf import settings
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from wearline.plant.attachments import ACCEPT, check_upload
from wearline.ui.forms import NoteField, NumberField

MAX_PHOTOS = 10


class TokenField(forms.UUIDField):
    """New with each blank form, so that one sent twice can be told from two alike."""

    def __init__(self) -> None:
        super().__init__(widget=forms.HiddenInput, required=False)

    def prepare_value(self, value: Any) -> Any:
        return str(value or uuid.uuid4())


class MoneyField(NumberField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=format_lazy("{}, {}", label, settings.CURRENCY), required=False, **options)

    def clean(self, value: Any) -> Decimal | None:
        number = super().clean(value)
        return None if number is None else Decimal(repr(number))


def text_area(label: Any, longest: int, rows: int = 3, **options: Any) -> forms.CharField:
    return NoteField(rows, label=label, max_length=longest, **options)


class _ManyFiles(forms.FileInput):
    allow_multiple_selected = True


class PhotosField(forms.FileField):
    def __init__(self, **options: Any) -> None:
        super().__init__(label=_("Photos"), widget=_ManyFiles({"accept": ACCEPT}), **options)

    def clean(self, data: Sequence[Any] | None, initial: Any = None) -> list[Any]:
        if not data:
            super().clean(None)
            return []
        if len(data) > MAX_PHOTOS:
            raise forms.ValidationError(_("Send at most %(most)s photos at a time.") % {"most": MAX_PHOTOS})
        for photo in data:
            check_upload(super().clean(photo))
        return list(data)
