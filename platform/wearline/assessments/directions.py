"""Which way does harm at a point where nobody has said."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from wearline.assessments.lives import Life
from wearline.inspections.models import Point
from wearline.inspections.series import Sample
from wearline.plant import revisions


def direction_at(life: Life, point: Point, limits: revisions.Values, samples: Sequence[Sample]) -> str | None:
    """As stated; else told from the value as new; else from the first reading. Adds to `life.doubts`."""
    limit = limits["limit"]
    if limits["direction"] or limit is None:
        return limits["direction"] or None
    if limits["initial"] is not None:
        return _toward(limits["initial"], limit)
    if not samples:
        return None
    first, last = samples[0].value, samples[-1].value
    ever = next((own[0].value for one, own in life.part.points if one is point and own), first)
    former = [one.values["limit"] for one in life.part.revisions.get(point.name, ())]
    told = _toward(ever, limit)
    original = next((_toward(ever, level) for level in former if level is not None), told)
    if ever == limit or original != told:
        # It began at its limit, or the limit has since been moved past it: only its movement can tell.
        return _toward(first, last) if last != first else original
    away = first - last if told == "up" else last - first
    if away > abs(limit - first):
        message = _("The readings at %(point)s move away from the limit, and may have begun past it. Set a direction.")
        life.doubts.append(message % {"point": point.name})
    return told


def _toward(start: float, end: float) -> str:
    return "up" if end >= start else "down"
