"""Notices and the weekly digest, as plain-text mail."""

from collections.abc import Iterator
from datetime import time, timedelta
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from wearline.accounts.models import User
from wearline.assessments.models import Assessment, RollUp
from wearline.assessments.status import Status, severity
from wearline.notices import outbox
from wearline.notices.events import notices_for, preference_of
from wearline.notices.models import Mail, Notice, Preference, Schedule
from wearline.notices.runs import latest_slot
from wearline.plant import moments
from wearline.work.models import WorkOrder

LISTED = 30
_DIGEST = Schedule(every=Schedule.Every.WEEK, at=time(6))


@transaction.atomic
def post_notices() -> None:
    """One mail for each person, however many notices there are."""
    ids = list(Notice.objects.filter(is_posted=False).select_for_update(skip_locked=True).values_list("pk", flat=True))
    for user, preference in _readers() if ids else ():
        notices = notices_for(user, preference).filter(pk__among=ids).select_related("asset").order_by("pk")
        if preference.by_mail and (count := notices.count()):
            shown = list(notices[:LISTED])
            subject = ngettext("%(tag)s needs attention", "%(count)s things need attention", count)
            context = {"notices": shown, "more": count - len(shown)}
            _mail(user, subject % {"tag": shown[0].asset.tag, "count": count}, "notices", context).save()
    Notice.objects.filter(pk__among=ids).update(is_posted=True)


def post_digests() -> None:
    week = latest_slot(_DIGEST, timezone.now()).date()
    for user, preference in _readers():
        key = f"digest {user.pk} {week}"
        if preference.weekly_digest and not Mail.objects.filter(key=key).exists():
            context = _digest(user, preference)
            if any(count for _label, count in context["counts"]):
                mail = _mail(user, _("The week ahead"), "digest", context)
                mail.key = key
                Mail.objects.bulk_create([mail], ignore_conflicts=True)


def send_mails() -> bool:
    return bool(settings.EMAIL_HOST) and outbox.send_due(Mail.objects.all(), _send)


def _readers() -> Iterator[tuple[User, Preference]]:
    for user in User.objects.filter(is_active=True).exclude(email="") if settings.EMAIL_HOST else ():
        yield user, preference_of(user)


def _digest(user: User, preference: Preference) -> dict[str, Any]:
    muted, today = {"asset__site__in": preference.muted_sites}, moments.today()
    parts = Assessment.objects.for_user(user).current().exclude(**muted).select_related("asset").defer("answer_json")
    counts = RollUp.objects.for_user(user).filter(asset__parent=None).exclude(**muted).counts()
    return {
        "counts": [(status.label, counts[status]) for status in Status],
        "alarms": parts.filter(severity__lte=severity(Status.URGENT)).worst_first()[:LISTED],
        "inspections": parts.filter(next_inspection__lte=today + timedelta(days=7)).count(),
        "late_orders": WorkOrder.objects.for_user(user).open().exclude(**muted).filter(due_date__lt=today).count(),
    }


def _mail(user: User, subject: str, template: str, context: dict[str, Any]) -> Mail:
    body = render_to_string(f"notices/{template}.txt", context | {"address": settings.PUBLIC_URL})
    return Mail(to=user.email, subject=f"Wearline: {' '.join(subject.split())}"[:200], body=body)


def _send(mail: Mail) -> str:
    try:
        send_mail(mail.subject, mail.body, None, [mail.to])
    except (OSError, ValueError) as error:
        raise outbox.NotSent(error) from error
    return ""
