"""Imports made by 0.1.0 left only the audit trail. Their effects are worked out from it, once."""

import json
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django.db import migrations
from django.db.models import Min

ASSET = (
    *("tag", "name", "type", "criticality", "equipment_class", "duty", "consequence", "in_service", "retired"),
    *("records_from", "age_by", "serial", "age_at_start", "longest_interval_days", "sibling_pool", "model"),
)
POINT = ("name", "unit", "limit", "initial", "warning_level", "direction", "shape", "is_dropped")
HORIZON = ("model", "urgent_days", "plan_days")

Values = dict[str, Any]
Effects = Iterator[tuple[int, str, int, int, Values, Values]]
"""Each as (change, kind, asset, key, before, after)."""


def plain(value: Any) -> Any:
    return value if isinstance(value, str | int | float | None) else str(value)


def present(thing: Any, names: tuple[str, ...]) -> Values:
    values = {name: plain(getattr(thing, name)) for name in names}
    if names is ASSET:
        values |= {f"param.{name}": value for name, value in thing.parameters.items()}
        values |= {f"custom.{name}": value for name, value in thing.custom.items()} | {"parent_id": thing.parent_id}
    return values


def rolled_back(thing: Any, values: Values, edits: Values, ids_by_tag: Values) -> Values:
    """`values` as they were before these edits, whose texts are as Python wrote them."""
    values = dict(values)
    for name, text in edits.items():
        if name == "parent":
            values["parent_id"] = ids_by_tag.get(text)
        elif name == "dropped":
            values["is_dropped"] = text == "True"
        elif "." in name and not text:
            values.pop(name, None)
        elif "." in name:
            values[name] = json.loads(text) if name.startswith("param.") else text
        elif name in values:
            field = thing._meta.get_field(name)
            values[name] = plain(field.to_python(text) if text else field.get_default())
    return values


class Trail:
    def __init__(self, apps: Any) -> None:
        self.apps = apps
        self.steps: dict[tuple[str, int, str], list[tuple[int, str, str]]] = defaultdict(list)
        self.ids_by_tag = dict(apps.get_model("plant", "FormerTag").objects.values_list("tag", "asset"))
        self.ids_by_tag |= dict(apps.get_model("plant", "Asset").objects.values_list("tag", "pk"))
        edits = apps.get_model("plant", "Edit").objects.exclude(asset=None).order_by("change", "pk")
        for change, asset, subject, name, text in edits.values_list("change", "asset", "subject", "field", "before"):
            if name in HORIZON[1:]:
                self.steps["horizons", asset, subject].append((change, name, text))
            elif subject and name in (*POINT[1:], "dropped"):
                self.steps["points", asset, subject].append((change, name, text))
            elif not subject and (name in (*ASSET, "parent") or name.startswith(("param.", "custom."))):
                self.steps["assets", asset, ""].append((change, name, text))
        revisions = apps.get_model("plant", "Revision").objects.exclude(since=None)
        self.revised = set(revisions.values_list("change", "asset", "point"))

    def effects(self) -> Effects:
        model = self.apps.get_model
        for asset in model("plant", "Asset").objects.iterator():
            yield from self.history("assets", asset, ASSET, asset.pk, "")
        for horizon in model("plant", "Horizon").objects.iterator():
            yield from self.history("horizons", horizon, HORIZON, horizon.site_id, horizon.model)
        points = model("inspections", "Point").objects.filter(is_suggested=False)
        for point in points.annotate(first=Min("readings__change")).iterator():
            yield from self.history("points", point, POINT, point.asset_id, point.name, point.first)
        for meter in model("plant", "Meter").objects.annotate(first=Min("readings__change")).iterator():
            yield meter.first, "meters", meter.asset_id, meter.pk, {}, {"name": meter.name, "unit": meter.unit}

    def history(
        self, kind: str, thing: Any, names: tuple[str, ...], asset: int, subject: str, first_reading: int = 0
    ) -> Effects:
        """From today backwards. A point with no beginning of its own was suggested, and taken up by a reading."""
        groups = groupby(self.steps[kind, asset, subject], lambda step: step[0])
        steps = [(change, {name: text for _change, name, text in own}) for change, own in groups]
        after = present(thing, names)
        for change, edits in reversed(steps):
            if change == steps[0][0] and self.is_beginning(kind, edits, (change, asset, subject)):
                yield change, kind, asset, thing.pk, {}, after
                return
            before = rolled_back(thing, after, edits, self.ids_by_tag)
            yield change, kind, asset, thing.pk, before, after
            after = before
        if first_reading and (not steps or first_reading < steps[0][0]):
            yield first_reading, kind, asset, thing.pk, {}, after

    def is_beginning(self, kind: str, edits: Values, revision: tuple[int, int, str]) -> bool:
        if kind == "horizons":
            return edits.items() <= {"urgent_days": "30", "plan_days": "365"}.items()
        if kind == "assets":
            return edits.get("tag") == ""
        return edits.get("unit") == "" or (edits == {"limit": ""} and revision not in self.revised)


def note_effects(apps: Any, _editor: Any) -> None:
    """An import that was undone has had its values put back, but left what it made."""
    states = dict(apps.get_model("exchange", "Import").objects.exclude(change=None).values_list("change", "state"))
    if not states:
        return
    found = [row for row in Trail(apps).effects() if states.get(row[0]) == "done" or (row[0] in states and not row[4])]
    effect, names = apps.get_model("exchange", "Effect"), ("change_id", "kind", "asset_id", "key", "before", "after")
    effect.objects.bulk_create(
        (effect(**dict(zip(names, row, strict=True))) for row in sorted(found, key=lambda row: row[0])), 500
    )


class Migration(migrations.Migration):
    dependencies = [("exchange", "0002_effects"), ("inspections", "0001_initial")]

    operations = [migrations.RunPython(note_effects, migrations.RunPython.noop)]
