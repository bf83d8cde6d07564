"""What an asset's values must satisfy."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import CharField
from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.plant.changes.writing import Checks, Fault, is_storable
from wearline.plant.models import Asset, FormerTag
from wearline.registry.host import shared_host
from wearline.registry.process import PluginError

MAX_CUSTOM_FIELDS = 50
MAX_INTERVAL_DAYS = 36_525

_TEXTS = [field for field in Asset._meta.fields if isinstance(field, CharField) and field.editable]


def check_fields(checks: Checks, row: int, asset: Asset) -> None:
    for field in _TEXTS:
        value = getattr(asset, field.name)
        if value and field.choices:
            checks.choice(row, field.name, value, [choice for choice, _label in field.flatchoices])
        else:
            checks.text(row, field.name, value, field.max_length or 0, required=field.name == "tag")
    if is_storable(asset.tag) and (not asset.tag.isprintable() or asset.tag != asset.tag.strip()):
        checks.refuse(row, "tag", _("A tag is one line, with no space at either end."))
    checks.number(row, "age_at_start", asset.age_at_start, 0)
    if asset.longest_interval_days is not None and not 1 <= asset.longest_interval_days <= MAX_INTERVAL_DAYS:
        checks.refuse(row, "longest_interval_days", _("This must be between one day and a hundred years."))
    _check_dates(checks, row, asset)
    if len(asset.custom) > MAX_CUSTOM_FIELDS:
        checks.refuse(
            row, "tag", _("An asset may have at most %(limit)s custom fields.") % {"limit": MAX_CUSTOM_FIELDS}
        )
    for name, value in asset.custom.items():
        if checks.text(row, "custom", name, 60, required=True):
            checks.text(row, name, value, 500)


def check_nothing_earlier(checks: Checks, row: int, asset: Asset) -> None:
    """That a corrected date in service leaves none of the asset's records before it."""
    if asset.in_service is None or not plant_time.EARLIEST.year <= asset.in_service.year < date.max.year:
        return
    start, own = plant_time.instant(asset.in_service), Asset.objects.filter(pk=asset.pk)
    for records, time in (("points__readings", "at"), ("meters__readings", "at"), ("repairs", "start")):
        if own.filter(**{f"{records}__{time}__lt": start, f"{records}__voided": None}).exists():
            message = _("It has records from before that day. For a new part, log a replacement; else void them first.")
            checks.refuse(row, "in_service", message)
            return


def check_tags(checks: Checks, claims: Sequence[tuple[int, Asset]]) -> None:
    """That new tags are free. A former tag stays taken, as its labels are still about."""
    claims = [(row, asset) for row, asset in claims if is_storable(asset.tag)]
    owners: dict[str, int] = {}
    wanted = Counter(asset.tag for _row, asset in claims)
    for tags in batches(wanted):
        owners.update(Asset.objects.filter(tag__in=tags).values_list("tag", "pk"))
        owners.update(FormerTag.objects.filter(tag__in=tags).values_list("tag", "asset"))
    for row, asset in claims:
        if owners.get(asset.tag, asset.pk) != asset.pk or wanted[asset.tag] > 1:
            checks.refuse(row, "tag", _("The tag “%(tag)s” is taken.") % {"tag": asset.tag})


def check_nameplates(checks: Checks, nameplates: Sequence[tuple[int, str, dict[str, Any]]]) -> list[Fault]:
    """Refuse wrong parameters. Missing ones give warnings: the part is `unknown` until somebody finds them."""
    by_type: dict[str, list[tuple[int, dict[str, Any]]]] = defaultdict(list)
    for row, type_id, parameters in nameplates:
        if not type_id and parameters:
            checks.refuse(row, "type", _("Only a part, which has a type, takes parameters."))
        elif "\\u0000" in json.dumps(parameters):
            checks.refuse(row, "parameters", _("This holds a character that cannot be stored."))
        elif type_id and checks.choice(row, "type", type_id, sorted(shared_host().catalogue.types)):
            by_type[type_id].append((row, parameters))
    warnings: list[Fault] = []
    for type_id, parts in by_type.items():
        try:
            found = shared_host().faults(type_id, [parameters for _row, parameters in parts])
        except PluginError as error:
            checks.refuse(parts[0][0], "type", _("The plugin could not check the parameters: %s") % error)
            continue
        for (row, parameters), refusals in zip(parts, found, strict=True):
            for refusal in refusals:
                fault = Fault(row, f"param.{refusal.name}", refusal.reason)
                (checks.faults if refusal.name in parameters else warnings).append(fault)
    return warnings


def _check_dates(checks: Checks, row: int, asset: Asset) -> None:
    for name in ("in_service", "retired", "records_from"):
        day = getattr(asset, name)
        if day and not plant_time.EARLIEST.year <= day.year <= plant_time.today().year + 100:
            checks.refuse(row, name, _("%(day)s is too far off to be right.") % {"day": day})
    if asset.in_service and asset.retired and asset.retired < asset.in_service:
        checks.refuse(row, "retired", _("This is before the asset went into service."))
