"""One defect has one request for work, however often and by whomever it is reported."""

import uuid
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy

from wearline.core import plant_time
from wearline.plant.models import Asset, Change
from wearline.rounds.answers import Answer, Visit
from wearline.rounds.models import Finding, Inspection
from wearline.sdk import Text
from wearline.ui.tags import day
from wearline.work.checks import MAX_TEXT
from wearline.work.models import WorkOrder
from wearline.work.orders import amend, locked, request_work

DEFECTS = [
    gettext_lazy("Leak"),
    gettext_lazy("Noise"),
    gettext_lazy("Shaking"),
    gettext_lazy("Running hot"),
    gettext_lazy("Loose"),
    gettext_lazy("Damage"),
]
"""The buttons, each of which reports a defect with one tap."""

_FOLLOW_UP = timedelta(hours=1)
"""Words or photos that a person adds this near to a tap of theirs are about that defect."""


def request_for(change: Change, answer: Answer, visit: Visit) -> WorkOrder | None:
    """The open request for a failed check or a defect, raised if there is none."""
    if answer.result == Finding.Result.FAILED:
        title, words = Text("Failed check: {check}", check=answer.item.name), answer.remark
    elif answer.result == Finding.Result.DEFECT:
        title, words = Text("Defect: {what}", what=answer.remark), ""
    else:
        return None
    asset, when = answer.item.asset, visit.time_of(answer)
    earlier = _raised_for_the_same(answer)
    order = next((one for one in earlier if one.is_open), None)
    if order is None and answer.result == Finding.Result.DEFECT and not _is_tap(answer):
        at = plant_time.instant(when)
        if tap := _taps(change, at, at).filter(asset=asset).last():
            order, words = tap.request, answer.remark
    details = "\n".join(filter(None, [words, visit.note]))
    if order is None:
        # Two people who report it at the same instant make the same token, and so get the same order.
        defect = f"{asset.pk} {answer.result} {_subject(answer)} {earlier[0].pk if earlier else ''}"
        order = request_work(change, asset, title[:200], details, token=uuid.uuid5(uuid.NAMESPACE_OID, defect))
    _add_words(change, order, details, when)
    return order


def illustrated_taps(inspection: Inspection, visit: Visit, found: Iterable[Finding]) -> list[Finding]:
    """A tap is sent at once, and its photos may follow with the form. These findings tie the two together."""
    if not visit.photos or (len(visit.answers) == 1 and _is_tap(visit.answers[0])):
        return []
    taps = _taps(inspection.change, plant_time.instant(visit.when), inspection.at)
    here = taps.filter(inspection__asset=visit.asset, inspection__round=visit.round)
    tied = {finding.request_id for finding in found}
    return [
        Finding(
            inspection=inspection, asset=tap.asset, result=tap.result, remark=tap.remark, at=tap.at, request=tap.request
        )
        for tap in {tap.request_id: tap for tap in here if tap.request_id not in tied}.values()
    ]


def open_requests(assets: Iterable[Asset]) -> dict[int, list[WorkOrder]]:
    """What has been reported on each of these, by any route, and is not dealt with yet."""
    found: dict[int, list[WorkOrder]] = defaultdict(list)
    for order in WorkOrder.objects.open().filter(asset__in=assets, origin=WorkOrder.Origin.REQUEST).order_by("pk"):
        found[order.asset_id].append(order)
    return found


def _is_tap(answer: Answer) -> bool:
    return answer.result == Finding.Result.DEFECT and answer.remark in map(str, DEFECTS)


def _subject(report: Answer | Finding) -> str:
    check = report.item.name if isinstance(report, Answer) else report.name
    return " ".join((check or report.remark).casefold().split())


def _raised_for_the_same(answer: Answer) -> list[WorkOrder]:
    """The latest first."""
    alike = Finding.objects.filter(asset=answer.item.asset, result=answer.result, name=answer.item.name)
    found = alike.select_related("request").order_by("-request")
    return [finding.request for finding in found if finding.request and _subject(finding) == _subject(answer)]


def _taps(change: Change, first: datetime, last: datetime) -> QuerySet[Finding]:
    own = Finding.objects.filter(
        result=Finding.Result.DEFECT,
        remark__in=[str(words) for words in DEFECTS],
        inspection__change__by=change.by,
        request__in=WorkOrder.objects.open(),
    )
    timed = own.alias(tapped=Coalesce("at", "inspection__at"))
    return timed.filter(tapped__range=(first - _FOLLOW_UP, last + _FOLLOW_UP)).order_by("tapped", "pk")


def _add_words(change: Change, order: WorkOrder, words: str, when: plant_time.When) -> None:
    if words in order.details:
        return
    order = locked(order)
    details = f"{order.details}\n{change.by or change.get_source_display()}, {day(when)}: {words}".strip()
    if len(details) <= MAX_TEXT:  # Beyond that, the words are still on the inspection, which the order links.
        amend(change, order, {"details": details})
