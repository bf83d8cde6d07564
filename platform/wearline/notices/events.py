"""What people are told of. Each event makes one notice, however often it is seen again."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.assessments.models import Assessment
from wearline.assessments.sentences import brief
from wearline.assessments.status import Status, severity
from wearline.assessments.storing import News
from wearline.conclusions.models import EXPIRY_WARNING_DAYS, Conclusion
from wearline.notices.models import Notice, Preference
from wearline.plant import moments
from wearline.plant.batches import batches
from wearline.ui.tags import day


def preference_of(user: User) -> Preference:
    return Preference.objects.filter(user=user).first() or Preference(user=user)


def notices_for(user: User, preference: Preference) -> QuerySet[Notice]:
    return Notice.objects.for_user(user).exclude(asset__site__in=preference.muted_sites)


def notice_worsening(news: Sequence[News], **_signal: Any) -> None:
    """A part's first assessment is news only if it is already urgent."""
    Notice.objects.bulk_create(
        Notice(asset=one.asset, status=one.status, text=brief(one))
        for item in news
        if (one := item.assessment).severity < severity(item.before or Status.PLAN)
    )


def notice_what_has_fallen_due() -> None:
    today = moments.today()
    overdue = Assessment.objects.current().filter(next_inspection__lt=today)
    # The key holds the last measurement, not the due date, which drifts as meters and siblings change.
    notices = [
        Notice(asset_id=pk, key=f"inspect {pk} {measured}", text=_("Its inspection was due on %s") % day(due))
        for pk, measured, due in overdue.values_list("asset", "last_measured", "next_inspection")
    ]
    standing = Conclusion.objects.standing().brief()
    for one in standing.filter(valid_until__lte=today + timedelta(days=EXPIRY_WARNING_DAYS)):
        text = _("Conclusion %(number)s is valid only until %(day)s") % {"number": one, "day": day(one.valid_until)}
        notices.append(Notice(asset=one.asset, key=f"expiry {one.pk}", text=text))
    for one in standing.exclude(contradicted_on=None):
        text = _("Later records contradict conclusion %s") % one
        notices.append(Notice(asset=one.asset, key=f"contradicted {one.pk}", text=text))
    for batch in batches(notices):
        told = set(Notice.objects.filter(key__in=[one.key for one in batch]).values_list("key", flat=True))
        Notice.objects.bulk_create([one for one in batch if one.key not in told], ignore_conflicts=True)


def unread_count(user: User, most: int = 99) -> int:
    preference = preference_of(user)
    notices = notices_for(user, preference)
    return (notices.filter(at__gt=preference.read_until) if preference.read_until else notices)[:most].count()
