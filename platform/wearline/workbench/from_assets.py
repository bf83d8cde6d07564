"""A method's inputs, taken from an asset's nameplate and records. They are matched by the names that methods share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from wearline import sdk
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.core import units
from wearline.plant.models import Asset
from wearline.registry.catalogue import JsonSchema, MethodInfo
from wearline.registry.host import shared_host
from wearline.ui.schema_forms.schemas import items_of, options_of, properties_of

MOST_SUGGESTED = 6


@dataclass
class Taken:
    inputs: dict[str, Any] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    choice_label: str = ""
    choices: list[tuple[str, str]] = field(default_factory=list)
    """The other points or inspections that the inputs could come from."""
    chosen: str = ""


def take_inputs(asset: Asset, method: MethodInfo, schema: JsonSchema, point: str = "") -> Taken:
    properties, taken = properties_of(schema, schema), Taken()
    offered = _nameplate(asset.parameters, method)
    if history := _history(asset):
        measured = [series for series in history.series if series.values]
        series = next((one for one in measured if one.point == point), next(iter(measured), None))
        from_point = _readings(series, properties) if series else {}
        offered = _running(history, properties) | from_point | offered
        taken.remarks = _remarks(history, offered.keys() & properties.keys())
        if series and from_point.keys() & properties.keys():
            taken.choice_label, taken.chosen = _("Point"), series.point
            taken.choices = [(one.point, one.point) for one in measured]
    fitted = {name: _fitted(offered.get(name), one, schema) for name, one in properties.items()}
    taken.inputs = {name: value for name, value in fitted.items() if value is not None}
    return taken


def suggested_methods(asset: Asset, methods: Iterable[MethodInfo]) -> list[MethodInfo]:
    """Those that can take most from this asset."""
    is_measured = asset.points.filter(readings__isnull=False, readings__voided=None).exists()
    has_failed = asset.type and asset.repairs.live().filter(kind="failure").exists()
    records = {*(["values"] if is_measured else []), *(["failure_ages", "total_time"] if has_failed else [])}

    def fit(method: MethodInfo) -> int:
        names = set(method.input_names)
        return len(names & set(_nameplate(asset.parameters, method))) + 2 * len(names & records)

    return sorted((one for one in methods if fit(one) > 1), key=lambda one: -fit(one))[:MOST_SUGGESTED]


def _nameplate(parameters: Mapping[str, Any], method: MethodInfo) -> dict[str, Any]:
    """A type that runs two like methods tells their inputs apart by a prefix: `contact_` for `part.gear-contact`."""
    prefix = method.id.rpartition("-")[2] + "_"
    return {
        **parameters,
        **{name.removeprefix(prefix): one for name, one in parameters.items() if name.startswith(prefix)},
    }


def _history(asset: Asset) -> sdk.History[Any] | None:
    part_batch = PartBatch([asset.pk], AsOf.present(), shared_host().catalogue)
    lives = part_batch.lives[asset.pk]
    if not lives or lives[-1].clock is None:
        return None
    return part_batch.build_history(lives[-1]).history


def _running(history: sdk.History[Any], wanted: Mapping[str, JsonSchema]) -> dict[str, Any]:
    ages = {f"age_{name}": usage.used for name, usage in history.meters.items()}
    ages |= {"age": history.age, f"age_{history.age_unit}": history.age}
    found: dict[str, Any] = {name: _tidy(age) for name, age in ages.items()} | {"as_of": history.today.isoformat()}
    start = history.watched_from_age
    failures = [_tidy(one.age - start) for one in history.repairs if one.kind == "failure" and one.age >= start]
    if "failure_ages" in wanted:
        found |= {"failure_ages": failures or None, "age": _tidy(history.age - start)}
    if "total_time" in wanted:
        found |= {"total_time": _tidy(history.age - start), "failures": len(failures)}
    return found


def _readings(series: sdk.Series, wanted: Mapping[str, JsonSchema]) -> dict[str, Any]:
    def within(unit: str, values: Iterable[float]) -> list[float]:
        return [one for value in values if (one := units.convert(value, series.unit, unit)) is not None]

    ages = [_tidy(age - series.start_age) for age in series.ages]
    if "values" in wanted:
        levels = {"limit": series.limit, "initial": series.initial if series.starts_as_new else None}
        return {"ages": ages, "values": list(series.values), "shape": series.shape} | levels
    if "measured_sizes_mm" in wanted:
        return {"measured_sizes_mm": within("mm", series.latest) or None, "age": ages[-1]}
    walls = zip(series.dates, within("mm", series.values), strict=False)
    is_wall = series.direction == "down" or series.point.casefold().startswith("thickness")
    return {
        "readings": [{"date": day.isoformat(), "thickness_mm": wall} for day, wall in walls if is_wall] or None,
        "thickness_mm": min(within("mm", series.latest), default=None) if is_wall else None,
        "minimum_thickness_mm": next(iter(within("mm", [series.limit])), None) if is_wall and series.limit else None,
        "velocity_rms_mm_s": max(within("mm/s", series.latest), default=None),
    }


def _remarks(history: sdk.History[Any], names: set[str]) -> list[str]:
    remarks = []
    if names & {"age", "ages", "total_time"}:
        remarks.append(_("Ages and lives are in %(unit)s.") % {"unit": history.age_unit})
    if not history.age_known:
        remarks.append(_("The date in service is not known, so age counts from the first record."))
    if history.earlier_duties:
        remarks.append(_("It has run under other loads before. Its own page counts them; this calculation does not."))
    return remarks


def _fitted(value: Any, schema: JsonSchema, root: JsonSchema) -> Any:
    """The value if the input can hold it: a namesake may be another kind of thing."""
    if options := options_of(schema):
        return value if value in options else None
    if schema.get("type") == "array":
        if not isinstance(value, list):
            return None
        columns = items_of(schema, root).get("properties", {})
        return [{n: one for n, one in row.items() if n in columns} if isinstance(row, dict) else row for row in value]
    return None if isinstance(value, list | dict) or "oneOf" in schema else value


def _tidy(age: float) -> float:
    return float(f"{age:.6g}")
