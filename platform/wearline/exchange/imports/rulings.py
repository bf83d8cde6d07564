"""An engineer's ruling on an alarm, as an export of assets carries it. Its author and reason stay in the backup."""

import json
from datetime import date

from django.utils.translation import gettext as _

from wearline.assessments.models import Ruling
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.exchange.models import Import
from wearline.plant.changes import stale
from wearline.plant.models import Asset, Change
from wearline.work.rulings import LONGEST_DAYS


def store_ruling(change: Change, part: Asset, text: str) -> None:
    """One that the part has had before is not made again: it may have been withdrawn, or its part replaced."""
    try:
        given = json.loads(text)
        kind, until = Ruling.Kind(given["kind"]), date.fromisoformat(given["until"])
        due_date = date.fromisoformat(given["due_date"]) if kind == Ruling.Kind.OVERRIDE else None
        values = {"kind": kind, "status": Status(given["status"]), "until": until, "due_date": due_date}
    except (ValueError, TypeError, KeyError, RecursionError):
        raise ValueError(
            _("Keep this as the export wrote it, or leave it blank and rule on the part's page.")
        ) from None
    if (until - plant_time.today()).days > LONGEST_DAYS:
        raise ValueError(_("A disposition may last two years at most."))
    undone = Import.objects.exclude(undone=None).values("change")
    if until >= plant_time.today() and not part.rulings.filter(**values).exclude(change__in=undone).exists():
        part.rulings.live().update(voided=change)
        Ruling.objects.create(change=change, asset=part, **values)
        stale.touch(change, [part.pk])
