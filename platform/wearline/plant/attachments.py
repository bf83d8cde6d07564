"""Storing attachments. Their type is told from their first bytes, never from their name."""

import re
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.plant.models import Asset, Attachment, Change

MAX_BYTES = 20 * 2**20
ACCEPT = "image/jpeg,image/png,image/webp,application/pdf"

_SIGNATURES = {
    "image/jpeg": rb"\xff\xd8\xff",
    "image/png": rb"\x89PNG\r\n\x1a\n",
    "image/webp": rb"RIFF.{4}WEBP",
    "application/pdf": rb"%PDF-",
}


def check_upload(file: "File[Any]") -> str:
    """The file's content type. Raises `ValidationError`, so it also serves as a form field's validator."""
    if file.size > MAX_BYTES:
        raise ValidationError(_("%(name)s is larger than the limit of 20 MB.") % {"name": file.name})
    file.seek(0)
    start = file.read(16)
    file.seek(0)
    for content_type, signature in _SIGNATURES.items():
        if re.match(signature, start, re.DOTALL):
            return content_type
    raise ValidationError(_("%(name)s is not a JPEG, PNG, WebP or PDF file.") % {"name": file.name})


def attach(change: Change, asset: Asset, file: "File[Any]", belongs_to: str = "") -> Attachment:
    content_type = check_upload(file)
    name = "".join(filter(str.isprintable, file.name or "file"))[-200:]
    return Attachment.objects.create(
        change=change,
        asset=asset,
        belongs_to=belongs_to,
        name=name,
        content_type=content_type,
        size=file.size,
        content=file.read(),
    )


def attached(asset: Asset, belongs_to: str) -> QuerySet[Attachment]:
    return Attachment.objects.live().filter(asset=asset, belongs_to=belongs_to).defer("content").order_by("pk")
