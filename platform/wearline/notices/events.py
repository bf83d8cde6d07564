"""What people are told of. Each event makes one notice, which is marked as ended once it no longer holds."""

import uuid
from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta

from django.db.models import Max, QuerySet

from wearline.accounts.models import User
from wearline.assessments.display.sentences import brief
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status, severity
from wearline.conclusions.models import EXPIRY_WARNING_DAYS, Conclusion
from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.core.periodic import enqueue
from wearline.inspections.models import Reading
from wearline.notices import upgrades
from wearline.notices.models import Notice, Preference
from wearline.notices.statuses import Shift, take_shifts
from wearline.repairs.models import Repair
from wearline.sdk import Text

CONSUMER = "notices"
MAIL = "wearline.mail"
Ending = Notice.Ending


def preference_of(user: User) -> Preference:
    return Preference.objects.filter(user=user).first() or Preference(user=user)


def notices_for(user: User, preference: Preference) -> QuerySet[Notice]:
    return Notice.objects.for_user(user).exclude(asset__site__in=preference.muted_sites)


def unread_count(user: User, most: int = 99) -> int:
    preference = preference_of(user)
    notices = notices_for(user, preference).filter(ending="")
    return (notices.filter(at__gt=preference.read_until) if preference.read_until else notices)[:most].count()


def follow_parts(asset_ids: Collection[int]) -> None:
    standing = Notice.objects.filter(asset__among=asset_ids, ending="")
    alarms = list(standing.exclude(status=""))
    shifts = take_shifts(CONSUMER, asset_ids)
    summarised = upgrades.left_to_summary(shifts) if shifts else set()
    _end_alarms(alarms, summarised)
    news = {pk: shift for pk, shift in shifts.items() if pk not in summarised or None in shift}
    _tell_of_worsening(news, {(one.asset_id, one.status) for one in alarms})
    _end_reminders(standing, _overdue().filter(asset__among=asset_ids))


def follow_conclusions(asset_ids: Collection[int]) -> None:
    """One notice each time that a conclusion comes to be contradicted."""
    contradicted = Conclusion.objects.contradicted().filter(asset__among=asset_ids)
    untold = {one.pk: one for one in contradicted.brief()}
    standing = Notice.objects.filter(asset__among=asset_ids, ending="", key__startswith="contradicted ")
    over = [one.pk for one in standing if not untold.pop(int(one.key.split()[1]), None)]
    Notice.objects.filter(pk__among=over).update(ending=Ending.CLEARED, is_posted=False)
    for pk, one in untold.items():
        text = Text("Later records contradict report {number}", number=one.number)
        Notice.objects.create(asset=one.asset, key=f"contradicted {pk} {uuid.uuid4()}", text=text)
    if over or untold:
        enqueue(MAIL)


def notice_what_has_fallen_due() -> None:
    _end_reminders(Notice.objects.filter(ending=""), _overdue())
    notices = [
        Notice(
            asset_id=pk, key=_inspection_key(pk, measured), text=Text("Its inspection was due on {due:short}", due=due)
        )
        for pk, measured, due in _overdue().values_list("asset", "last_measured", "next_inspection")
    ]
    soon = plant_time.today() + timedelta(days=EXPIRY_WARNING_DAYS)
    for one in Conclusion.objects.standing().brief().filter(valid_until__lte=soon):
        text = Text("Report {number} is valid only until {day:short}", number=one, day=one.valid_until)
        notices.append(Notice(asset=one.asset, key=f"expiry {one.pk}", text=text))
    for batch in batches(notices):
        told = dict(Notice.objects.filter(key__in=[one.key for one in batch]).values_list("key", "ending"))
        Notice.objects.bulk_create([one for one in batch if one.key not in told], ignore_conflicts=True)
        # The reading that met it has been voided.
        Notice.objects.filter(key__in=[key for key, ending in told.items() if ending]).update(ending="")


def _overdue() -> QuerySet[Assessment]:
    return Assessment.objects.current().filter(next_inspection__lt=plant_time.today())


def _inspection_key(asset_id: int, measured: date | None) -> str:
    """It holds the last measurement, not the due date, which drifts as meters and siblings change."""
    return f"inspect {asset_id} {measured}"


def _end_reminders(standing: QuerySet[Notice], overdue: QuerySet[Assessment]) -> None:
    if reminders := dict(standing.filter(key__startswith="inspect ").values_list("key", "pk")):
        done = reminders.keys() - {_inspection_key(*one) for one in overdue.values_list("asset", "last_measured")}
        Notice.objects.filter(pk__among=[reminders[key] for key in done]).update(ending=Ending.DONE)


def _tell_of_worsening(shifts: Mapping[int, Shift], told: Collection[tuple[int, str]]) -> None:
    """A part's first assessment is news only if it is already urgent."""
    worse = [
        pk
        for pk, (before, after) in shifts.items()
        if after and severity(after) < severity(before or Status.PLAN) and (pk, after) not in told
    ]
    found = Assessment.objects.current().filter(asset__among=worse).defer("answer_json").order_by("asset_id")
    Notice.objects.bulk_create(Notice(asset_id=one.asset_id, status=one.status, text=brief(one)) for one in found)


def _end_alarms(standing: Sequence[Notice], summarised: Collection[int]) -> None:
    """Those whose part is now better, or gone. A plugin that has failed is no all-clear."""
    current = Assessment.objects.current().filter(asset__among={one.asset_id for one in standing})
    statuses = {pk: both for pk, *both in current.values_list("asset", "status", "computed_status")}
    ended, holding = list[Notice](), list[Notice]()
    for notice in standing:
        status, computed = statuses.get(notice.asset_id, ("", ""))
        if not status:
            notice.ending = Ending.RETIRED
        elif status != Status.ERROR and severity(status) > severity(notice.status):
            notice.ending = Ending.CLEARED if severity(computed) > severity(notice.status) else Ending.OVERRIDDEN
        else:
            holding += [notice] if status == notice.status else []
            continue
        notice.outcome, notice.is_posted = status, bool(status) and notice.asset_id in summarised
        ended.append(notice)
    for notice in _corrected_since([one for one in ended if one.ending == Ending.CLEARED]):
        notice.ending = Ending.CORRECTED
    Notice.objects.bulk_update(ended, ["ending", "outcome", "is_posted"], 200)
    for notice in _corrected_since(holding):  # It still holds, but may quote the slip.
        notice.text = brief(current.get(asset=notice.asset_id))
        notice.save()


def _corrected_since(notices: Sequence[Notice]) -> set[Notice]:
    """Those on whose part a reading or a repair has been voided since."""
    found = set()
    for model, asset in ((Reading, "point__asset"), (Repair, "asset")):
        voided = model.objects.filter(**{f"{asset}__among": {one.asset_id for one in notices}}).exclude(voided=None)
        last_voided = dict(voided.order_by().values_list(asset).annotate(Max("voided__at")))
        found |= {one for one in notices if one.asset_id in last_voided and last_voided[one.asset_id] >= one.at}
    return found
