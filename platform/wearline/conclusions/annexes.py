"""The records, charts and working that a conclusion freezes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from pydantic_core import to_jsonable_python

from wearline import sdk
from wearline.assessments.display.point_charts import PartHistory, point_chart
from wearline.assessments.models import Assessment
from wearline.conclusions.document import Facts, Part
from wearline.core import plant_time
from wearline.inspections.entries.drawings import drawing_of
from wearline.inspections.entries.listing import entries_of, listed
from wearline.inspections.models import Reading
from wearline.plant.models import Asset
from wearline.registry.catalogue import JsonSchema
from wearline.registry.host import shared_host
from wearline.repairs.models import Repair
from wearline.sdk import Text
from wearline.ui.charts import Figure, figure_of
from wearline.ui.schema_forms import describe
from wearline.ui.tags import day

_DAYS_PER_TABLE = 6
_MOST_DAYS = 24
_MOST_ROWS = 40


def part_annex(assessment: Assessment) -> Part:
    part, answer = assessment.asset, assessment.answer
    part_type, part_history = shared_host().catalogue.types.get(part.type), PartHistory.of(part)
    life, history = part_history.lives[-1], part_history.histories[-1]
    schema = part_type.schema if part_type else {}
    complete = replace(history, parameters=_defaults(schema) | history.parameters)
    facts = [
        (_("Model"), part.model),
        (_("Serial number"), life.serial),
        (_("In service since"), day(plant_time.day_at(life.start)) if life.start_known else ""),
        (_("Age"), "" if assessment.age is None else sdk.figure(assessment.age, assessment.age_unit)),
        *((_("Meter: %s") % name, sdk.figure(usage.used)) for name, usage in history.meters.items()),
        *describe(schema, history.parameters),
    ]
    leading = history.point(answer.governing.point or "") if answer.governing else None
    forecast = [_frozen_chart(part_history, leading, answer)] if leading and leading.values else []
    return Part(
        tag=part.tag,
        name=part.name,
        type_name=part_type.name if part_type else part.type,
        plugin=f"{part_type.plugin} ({assessment.plugin_version})" if part_type else "",
        facts=_given(facts),
        next_inspection=assessment.next_inspection,
        inspection_reason=assessment.inspection_reason,
        warnings=list(
            dict.fromkeys([*(one.reason for one in answer.alarms if one.status == "plan"), *assessment.warnings])
        ),
        records=[*_reading_tables(part, history), *_entry_tables(part, life.stints[0].follows)],
        tables=list(answer.tables),
        steps=list(answer.steps),
        figures=[*forecast, *map(figure_of, answer.charts)],
        drawing=drawing_of(part),
        inputs=to_jsonable_python(complete, inf_nan_mode="strings"),
    )


def _frozen_chart(part_history: PartHistory, series: sdk.Series, answer: sdk.Assessment) -> Figure:
    """A document is read on other days than the one on which it was drawn."""
    chart, drawn_on = point_chart(part_history, series, answer), {"text": day(plant_time.today())}
    notes = [note | drawn_on if note["text"] == _("Today") else note for note in chart.layout["annotations"]]
    title = _("Readings at the governing point: %(point)s") % {"point": series.point}
    return replace(chart, title=title, layout=chart.layout | {"annotations": notes})


def _defaults(schema: JsonSchema) -> dict[str, Any]:
    return {
        name: one["default"] for name, one in schema.get("properties", {}).items() if one.get("default") is not None
    }


def asset_facts(asset: Asset) -> Facts:
    """A part's annex has its model and dates."""
    own = [
        (_("Model"), asset.model),
        (_("Serial number"), asset.serial),
        (_("In service since"), asset.in_service and day(asset.in_service)),
    ]
    classes = [
        (_("Equipment class"), asset.get_equipment_class_display()),
        (_("Duty"), asset.get_duty_display()),
        (_("Consequence group"), asset.get_consequence_display()),
    ]
    return _given([*([] if asset.type else own), *classes, *asset.custom.items()])


def repair_table(asset: Asset) -> sdk.Table | None:
    found = Repair.objects.live().filter(asset.and_beneath("asset__")).select_related("asset").order_by("-start", "pk")
    rows = [
        [
            day(plant_time.day_at(one.start.timestamp(), one.start_date_only)),
            one.asset.tag,
            f"{one.get_kind_display()}, {one.get_action_display().lower()}",
            "; ".join(filter(None, [one.failure_mode, one.cause, one.note[:300]])),
        ]
        for one in found[:_MOST_ROWS]
    ]
    columns = [_("Date"), _("On"), _("Job"), _("Details")]
    return sdk.Table(title="", columns=columns, rows=rows, caption=_cut(len(rows), found.count())) if rows else None


def _reading_tables(part: Asset, history: sdk.History[Any]) -> Iterator[sdk.Table]:
    measured = [series for series in history.series if series.values]
    every_day = sorted({taken for series in measured for taken in series.dates})
    days = every_day[-_MOST_DAYS:]
    for start in range(0, len(days), _DAYS_PER_TABLE):
        some = days[start : start + _DAYS_PER_TABLE]
        notes = [_cut(len(days), len(every_day)), _inspectors(part, days[-1])] if some[-1] == days[-1] else []
        yield sdk.Table(
            title="" if start else _("Readings"),
            columns=[_("Point"), *map(day, some)],
            rows=[[Text(", ").join(filter(None, [one.point, one.unit])), *_cells(one, some)] for one in measured],
            caption=" ".join(filter(None, notes)),
        )


def _cells(series: sdk.Series, days: Sequence[date]) -> list[str]:
    by_day = defaultdict(list)
    for taken, value in zip(series.dates, series.values, strict=True):
        by_day[taken].append(value)

    def text(values: list[float]) -> str:
        if len(values) > _MOST_ROWS:
            return f"{min(values):.6g} … {max(values):.6g}"
        return "; ".join(f"{value:.6g}" for value in values) or "–"

    return [text(by_day[one]) for one in days]


def _inspectors(part: Asset, last_day: date) -> str:
    latest = (
        Reading.objects.live().filter(point__asset=part, at__gte=plant_time.instant(last_day)).exclude(inspector="")
    )
    names = sorted(latest.values_list("inspector", flat=True).distinct())
    return _("The last readings were taken by: %(names)s.") % {"names": ", ".join(names)} if names else ""


def _entry_tables(part: Asset, after: float) -> list[sdk.Table]:
    """Those of the part now fitted."""
    entries = [entry for entry in entries_of(part).filter(voided=None) if entry.at.timestamp() > after]
    rows = [
        [day(row.entry.when), row.name, Text(". ").join(filter(None, [row.details, row.entry.note]))]
        for row in listed(part, entries[:_MOST_ROWS])
    ]
    columns, caption = [_("Date"), _("Record"), _("Details")], _cut(len(rows), len(entries))
    return [sdk.Table(title=_("Other records"), columns=columns, rows=rows, caption=caption)] if rows else []


def _cut(shown: int, total: int) -> str:
    return (
        _("The latest %(shown)s of %(total)s are printed.") % {"shown": shown, "total": total} if shown < total else ""
    )


def _given(facts: Iterable[tuple[str, Any]]) -> Facts:
    return [(str(label), str(value)) for label, value in facts if value]
