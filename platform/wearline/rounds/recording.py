"""Storing one filled-in form: its readings, meter readings, checks, defects and photos, all or nothing."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.inspections.readings import ReadingRow, record_readings
from wearline.plant.attachments import attach
from wearline.plant.changes.writing import Checks, Fault, Outcome, Rejected
from wearline.plant.meters import MeterRow, record_meter_readings
from wearline.plant.models import Change
from wearline.rounds.answers import Answer, Visit
from wearline.rounds.defects import illustrated_taps, request_for
from wearline.rounds.items import Item
from wearline.rounds.models import Finding, Inspection
from wearline.rounds.progress import mark_answered

Row = TypeVar("Row")


def record_inspection(change: Change, visit: Visit) -> tuple[Inspection, list[str]]:
    """Also gives the writers' warnings. A fault's `field` is an item's key, or a field of the form."""
    _check(visit)
    details = {"asset": visit.asset, "round": visit.round, "gauge": visit.gauge, "calibrated": visit.calibrated}
    dated = {"at": plant_time.instant(visit.ended), "date_only": plant_time.is_date_only(visit.ended)}
    inspection, is_new = Inspection.objects.get_or_create(
        key=visit.key, defaults={"change": change, "note": visit.note, **details, **dated}
    )
    if not is_new:
        return inspection, []
    warnings = _write(record_meter_readings, change, _meter_rows(visit))
    warnings += _write(record_readings, change, _reading_rows(visit, str(change.by or "")))
    findings = [_finding(inspection, answer, visit) for answer in visit.answers]
    Finding.objects.bulk_create([*findings, *illustrated_taps(inspection, visit, findings)])
    for photo in visit.photos:
        attach(change, visit.asset, photo, inspection.album)
    mark_answered(visit)
    return inspection, warnings


def _check(visit: Visit) -> None:
    checks = Checks()
    checks.past(0, "date", visit.when)
    for answer in visit.answers:
        if answer.typed_at and not checks.faults:
            checks.past(0, answer.item.key, answer.typed_at)
    if visit.calibrated and checks.past(0, "calibrated", visit.calibrated) and not visit.gauge:
        checks.refuse(0, "gauge", _("Name the gauge that was calibrated."))
    checks.finish()


def _write(
    writer: Callable[[Change, Sequence[Row]], Outcome], change: Change, rows: Sequence[tuple[Item, Row]]
) -> list[str]:
    if not rows:
        return []
    try:
        outcome = writer(change, [row for _item, row in rows])
    except Rejected as rejected:
        faults = (Fault(0, rows[fault.row][0].key, fault.message) for fault in rejected.faults)
        raise Rejected(list(dict.fromkeys(faults))) from rejected
    doubts = [(rows[warning.row][0], warning.message) for warning in outcome.warnings]
    return list(dict.fromkeys(f"{item.asset.tag} {item.name}: {message}" for item, message in doubts))


def _meter_rows(visit: Visit) -> list[tuple[Item, MeterRow]]:
    return [
        (answer.item, MeterRow(answer.item.asset.tag, answer.item.name, visit.time_of(answer), value))
        for answer in visit.answers
        for value in answer.values
        if answer.item.kind == "meter" and value is not None
    ]


def _reading_rows(visit: Visit, inspector: str) -> list[tuple[Item, ReadingRow]]:
    rows = []
    for answer in visit.answers:
        item, note = answer.item, " ".join(filter(None, [answer.remark, _gauge_note(visit)]))
        for place, value in enumerate(answer.values if item.kind == "point" else (), 1):
            if value is not None:
                piece, when = str(place) if item.takes_pieces else "", visit.time_of(answer)
                row = ReadingRow(item.asset.tag, item.name, when, value, answer.unit, piece, inspector, note)
                rows.append((item, row))
    return rows


def _gauge_note(visit: Visit) -> str:
    if visit.calibrated:
        return _("Gauge %(gauge)s, calibrated %(day)s.") % {"gauge": visit.gauge, "day": visit.calibrated}
    return _("Gauge %(gauge)s.") % {"gauge": visit.gauge} if visit.gauge else ""


def _finding(inspection: Inspection, answer: Answer, visit: Visit) -> Finding:
    return Finding(
        inspection=inspection,
        asset=answer.item.asset,
        name=answer.item.name,
        at=None if plant_time.is_date_only(visit.when) else plant_time.instant(visit.time_of(answer)),
        result=answer.result,
        values=list(answer.values),
        unit=answer.unit,
        was_queried=answer.was_queried,
        skip=answer.skip,
        remark=answer.remark,
        request=request_for(inspection.change, answer, visit),
    )
