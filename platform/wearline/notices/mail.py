"""Notices and the weekly digest, as plain-text mail."""

from collections.abc import Sequence
from datetime import time, timedelta
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from wearline.accounts.models import User
from wearline.assessments.models import Assessment, RollUp
from wearline.assessments.status import Status, severity
from wearline.core import plant_time
from wearline.notices import sending, upgrades
from wearline.notices.events import notices_for, preference_of
from wearline.notices.models import Mail, Notice, Preference, Receipt, Schedule
from wearline.notices.runs import latest_slot
from wearline.work.models import WorkOrder

LISTED = 30
_DIGEST = Schedule(every=Schedule.Every.WEEK, at=time(6))


@transaction.atomic
def post_notices() -> None:
    """One mail for each person, however many notices there are."""
    # What else an upgrade brings about goes in the mail with its summary. A part's own alarm does not wait.
    waiting = Notice.objects.filter(is_posted=False, status="", asset__site__in=upgrades.under_way().values("site"))
    unposted = Notice.objects.filter(is_posted=False).exclude(pk__in=waiting.values("pk"))
    ids = list(unposted.select_for_update(skip_locked=True).values_list("pk", flat=True))
    for user in _readers() if ids else ():
        for kind in (Mail.Kind.NOTICES, Mail.Kind.ALL_CLEAR):
            if _write(mail := Mail(user=user, kind=kind, notice_ids=ids), user):
                mail.save()
    Notice.objects.filter(pk__among=ids).update(is_posted=True)


def post_digests() -> None:
    week = latest_slot(_DIGEST, timezone.now()).date()
    for user in _readers():
        mail = Mail(user=user, kind=Mail.Kind.DIGEST, key=f"digest {user.pk} {week}")
        if not Mail.objects.filter(key=mail.key).exists() and _write(mail, user):
            Mail.objects.bulk_create([mail], ignore_conflicts=True)


def send_mails() -> bool:
    return bool(settings.EMAIL_HOST) and sending.send_due(Mail.objects.all(), _send)


def _readers() -> QuerySet[User]:
    return User.objects.filter(is_active=True).exclude(email="") if settings.EMAIL_HOST else User.objects.none()


def _write(mail: Mail, user: User) -> bool:
    """Address and word it. Says whether there is anything to tell."""
    preference = preference_of(user)
    if mail.kind == Mail.Kind.DIGEST:
        context = _digest(user, preference) if preference.weekly_digest else {"counts": []}
        subject = _("The week ahead") if any(count for _label, count in context["counts"]) else ""
    else:
        owed = list(_owed(mail, user, preference)) if preference.by_mail else []
        mail.notice_ids = [one.pk for one in owed]
        # Of a part's alarms that end together, the last says it all.
        shown = list({one.asset_id if one.status and one.ending else one.key: one for one in owed}.values())
        shown.sort(key=lambda one: not one.is_summary)
        context = {"notices": shown[:LISTED], "more": len(shown[LISTED:])}
        subject = _subject(shown) if shown else ""
    if subject:
        mail.to, mail.subject = user.email, f"Wearline: {' '.join(subject.split())}"[:200]
        mail.body = render_to_string(f"notices/{mail.kind}.txt", context | {"address": settings.PUBLIC_URL})
    return bool(subject)


def _owed(mail: Mail, user: User, preference: Preference) -> QuerySet[Notice]:
    """An alarm goes only while it holds, and its end only to those who were sent the alarm."""
    notices = notices_for(user, preference).filter(pk__among=mail.notice_ids).select_related("asset").order_by("pk")
    if mail.kind == Mail.Kind.ALL_CLEAR:
        return notices.filter(receipts__user=user).exclude(ending__in=["", Notice.Ending.DONE])
    return notices.filter(ending="").exclude(receipts__user=user)


def _subject(notices: Sequence[Notice]) -> str:
    count = len(notices)
    if notices[0].is_summary:
        return _("Statuses have changed with the upgrade")
    if not notices[0].ending:
        subject = ngettext("%(tag)s needs attention", "%(count)s things need attention", count)
    elif all(one.outcome == Status.OK and one.ending != Notice.Ending.OVERRIDDEN for one in notices):
        subject = ngettext("All clear for %(tag)s", "All clear for %(count)s parts", count)
    else:
        subject = ngettext("An alarm on %(tag)s no longer holds", "%(count)s alarms no longer hold", count)
    return subject % {"tag": notices[0].asset.tag, "count": count}


def _digest(user: User, preference: Preference) -> dict[str, Any]:
    muted, today = {"asset__site__in": preference.muted_sites}, plant_time.today()
    parts = Assessment.objects.for_user(user).current().exclude(**muted).select_related("asset").defer("answer_json")
    counts = RollUp.objects.for_user(user).filter(asset__parent=None).exclude(**muted).counts()
    return {
        "counts": [(status.label, counts[status]) for status in Status],
        "alarms": parts.filter(severity__lte=severity(Status.URGENT)).worst_first()[:LISTED],
        "inspections": parts.filter(next_inspection__lte=today + timedelta(days=7)).count(),
        "late_orders": WorkOrder.objects.for_user(user).open().exclude(**muted).filter(due_date__lt=today).count(),
    }


def _send(mail: Mail) -> str:
    user = _readers().filter(Q(pk=mail.user_id) if mail.user_id else Q(email=mail.to)).first()
    if user is None:
        raise sending.NotWanted("Its reader has been removed, or has no address.")
    if mail.user_id and not _write(mail, user):
        raise sending.NotWanted("Nothing in it still holds for its reader.")
    try:
        send_mail(mail.subject, mail.body, None, [mail.to])
    except (OSError, ValueError) as error:
        raise sending.NotSent(error) from error
    _note_receipts(mail, user)
    return ""


@transaction.atomic
def _note_receipts(mail: Mail, user: User) -> None:
    mail.save(update_fields=["to", "subject", "body", "notice_ids"])
    notices = Notice.objects.filter(pk__among=mail.notice_ids)
    if mail.kind == Mail.Kind.ALL_CLEAR:
        Receipt.objects.filter(notice__in=notices, user=user).delete()
    else:
        receipts = [Receipt(notice_id=pk, user=user) for pk in notices.values_list("pk", flat=True)]
        Receipt.objects.bulk_create(receipts, ignore_conflicts=True)
        notices.exclude(ending="").update(is_posted=False)  # It ended while the mail was on its way.
