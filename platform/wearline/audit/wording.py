"""A record or an edit in a few words."""

from functools import singledispatch
from operator import attrgetter

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from wearline.audit.trail import asset_path
from wearline.inspections.models import Reading
from wearline.plant.models import Asset, Edit, MeterReading
from wearline.repairs.models import Repair
from wearline.ui.tags import day, exact


def asset_of(row: Model) -> Asset | None:
    found: Asset | None = attrgetter(asset_path(type(row)).replace("__", "."))(row)
    return found


@singledispatch
def describe(row: Model) -> str:
    return f"{capfirst(row._meta.verbose_name)}: {row}"


@describe.register
def _edit(row: Edit) -> str:
    if row.field == "tag" and not row.before:
        return _("Created")
    name = row.field.removeprefix("param.").removeprefix("custom.").replace("_", " ")
    subject = f"{row.subject}: {name}" if row.subject else capfirst(name)
    given = {"subject": subject, "before": row.before, "after": row.after}
    if row.before and row.after:
        return _("%(subject)s changed from %(before)s to %(after)s") % given
    return (_("%(subject)s set to %(after)s") if row.after else _("%(subject)s cleared; it was %(before)s")) % given


@describe.register
def _reading(row: Reading) -> str:
    given = {"point": row.point.name, "value": exact(row.value, row.point.unit), "when": day(row.when)}
    return _("Reading of %(value)s at %(point)s, %(when)s") % given


@describe.register
def _meter_reading(row: MeterReading) -> str:
    return _("Meter reading of %(value)s, %(when)s") % {
        "value": exact(row.value, row.meter.name),
        "when": day(row.when),
    }


@describe.register
def _repair(row: Repair) -> str:
    span = " – ".join(day(when) for when in (row.started, row.ended) if when)
    return f"{row.get_kind_display()}, {row.get_action_display().lower()}: {span}"
