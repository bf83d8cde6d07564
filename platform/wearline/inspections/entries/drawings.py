"""A part's drawing, and the pins that show where its points are."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.inspections.models import Pinning
from wearline.plant.attachments import attach, attached, check_upload
from wearline.plant.changes import records
from wearline.plant.changes.writing import Checks
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Attachment, Change

ACCEPT = "image/jpeg,image/png,image/webp"

_DRAWING = "drawing"


@dataclass(frozen=True)
class Pin:
    point_id: int
    name: str
    across: float
    down: float


@dataclass(frozen=True)
class Drawing:
    attachment_id: int
    name: str
    pins: list[Pin]
    change_id: int


def drawing_of(part: Asset) -> Drawing | None:
    image = attached(part, _DRAWING).last()
    if image is None:
        return None
    places = _places(image)
    points = (point for point in part.points.filter(is_dropped=False) if str(point.pk) in places)
    pins = [Pin(point.pk, point.name, *places[str(point.pk)]) for point in points]
    return Drawing(image.pk, image.name, pins, image.change_id)


def set_drawing(change: Change, part: Asset, file: "File[Any] | None") -> None:
    """Put an image in place of the present one, or with None remove it. The pins go with the old image."""
    checks = _engineer_checks(change, part)
    try:
        if file and not check_upload(file).startswith("image/"):
            checks.refuse(0, "image", _("A PDF cannot be pinned. Save its page as a PNG or JPEG image."))
    except ValidationError as error:
        checks.refuse(0, "image", error.messages[0])
    checks.finish()
    present = attached(part, _DRAWING)
    if file and present.filter(size=file.size, content=file.read()).exists():
        return
    records.void(change, present)
    if file:
        attach(change, part, file, _DRAWING)


def pin_points(change: Change, part: Asset, drawing_id: int, places: Mapping[int, tuple[float, float]]) -> None:
    """`places` are by the point's id, in per cent across and down. A point left out has no pin."""
    checks = _engineer_checks(change, part)
    image = attached(part, _DRAWING).filter(pk=drawing_id).first()
    if image is None:
        checks.refuse(0, "drawing", _("The drawing has been replaced since this page was opened. Open it again."))
    points = set(part.points.values_list("pk", flat=True))
    if not all(pk in points and 0 <= min(place) <= max(place) <= 100 for pk, place in places.items()):
        checks.refuse(0, "drawing", _("A pin must be for one of this part's points, and lie on the drawing."))
    checks.finish()
    wanted = {str(pk): list(place) for pk, place in places.items()}
    if image and wanted != _places(image):
        records.void(change, image.pinnings.all())
        Pinning.objects.create(change=change, drawing=image, places=wanted)


def _places(image: Attachment) -> dict[str, list[float]]:
    pinning = Pinning.objects.live().filter(drawing=image).last()
    return dict(pinning.places) if pinning else {}


def _engineer_checks(change: Change, part: Asset) -> Checks:
    checks = Checks()
    assets_to_write(checks, change.by, [part.tag], Right.ENGINEER)
    return checks
