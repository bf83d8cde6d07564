"""Storing one filled-in form: its readings, meter readings, checks, defects and photos, all or nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from django.core.files import File
from django.db.models import Q
from django.utils.translation import gettext as _

from wearline.inspections.readings import ReadingRow, record_readings
from wearline.plant import moments
from wearline.plant.attachments import attach
from wearline.plant.meters import MeterRow, record_meter_readings
from wearline.plant.models import Asset, Change
from wearline.plant.writing import Checks, Fault, Outcome, Rejected
from wearline.rounds.items import METRIC, Item
from wearline.rounds.models import Finding, Inspection, Round
from wearline.rounds.progress import mark_answered
from wearline.work.models import WorkOrder
from wearline.work.orders import request_work

Row = TypeVar("Row")


@dataclass(frozen=True)
class Answer:
    item: Item
    result: Finding.Result
    values: Sequence[float | None] = ()
    """As typed. None stands for a piece that was left out, so that the others keep their numbers."""
    skip: str = ""
    remark: str = ""
    was_queried: bool = False


@dataclass(frozen=True)
class Visit:
    key: str
    asset: Asset
    when: moments.When
    answers: Sequence[Answer]
    round: Round | None = None
    system: str = METRIC
    gauge: str = ""
    calibrated: date | None = None
    note: str = ""
    photos: Sequence["File[Any]"] = field(default_factory=list)


def record_inspection(change: Change, visit: Visit) -> tuple[Inspection, list[str]]:
    """Also gives the writers' warnings. A fault's `field` is an item's key, or a field of the form."""
    _check(visit)
    details = {"asset": visit.asset, "round": visit.round, "gauge": visit.gauge, "calibrated": visit.calibrated}
    dated = {"at": moments.instant(visit.when), "date_only": moments.is_date_only(visit.when)}
    inspection, is_new = Inspection.objects.get_or_create(
        key=visit.key, defaults={"change": change, "note": visit.note, **details, **dated}
    )
    if not is_new:
        return inspection, []
    warnings = _write(record_meter_readings, change, _meter_rows(visit))
    warnings += _write(record_readings, change, _reading_rows(visit, str(change.by or "")))
    Finding.objects.bulk_create([_finding(inspection, answer, visit) for answer in visit.answers])
    for photo in visit.photos:
        attach(change, visit.asset, photo, inspection.album)
    skipped = [answer for answer in visit.answers if answer.result == Finding.Result.SKIPPED]
    mark_answered(_stops_of(visit.answers), inspection.at, _stops_of(skipped))
    return inspection, warnings


def _check(visit: Visit) -> None:
    checks = Checks()
    checks.past(0, "date", visit.when)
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
        (answer.item, MeterRow(answer.item.asset.tag, answer.item.name, visit.when, value))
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
                piece, unit = str(place) if item.takes_pieces else "", item.unit_in(visit.system)
                row = ReadingRow(item.asset.tag, item.name, visit.when, value, unit, piece, inspector, note)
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
        result=answer.result,
        values=list(answer.values),
        unit=answer.item.unit_in(visit.system),
        was_queried=answer.was_queried,
        skip=answer.skip,
        remark=answer.remark,
        request=_raise_request(inspection.change, answer, visit),
    )


def _raise_request(change: Change, answer: Answer, visit: Visit) -> WorkOrder | None:
    if answer.result == Finding.Result.FAILED:
        title, remark = _("Failed check: %(check)s") % {"check": answer.item.name}, answer.remark
    elif answer.result == Finding.Result.DEFECT:
        title, remark = _("Defect: %(what)s") % {"what": answer.remark}, ""
    else:
        return None
    photos = _("There are photos with the inspection.") if visit.photos else ""
    return request_work(change, answer.item.asset, title[:200], "\n".join(filter(None, [remark, visit.note, photos])))


def _stops_of(answers: Sequence[Answer]) -> Q:
    points = [answer.item.pk for answer in answers if answer.item.kind == "point"]
    checks = [answer.item.pk for answer in answers if answer.item.kind == "check"]
    return Q(point__in=points) | Q(pk__in=checks)
