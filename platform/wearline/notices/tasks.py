from datetime import timedelta

from django.utils import timezone

from wearline.core.periodic import enqueue, periodic_task
from wearline.notices import events, mail, runs, upgrades, webhooks
from wearline.notices.models import Delivery, Mail, Notice, Run

KEPT = timedelta(days=90)


@periodic_task("wearline.schedule", every=30)
def keep_schedule() -> None:
    runs.start_due_runs()
    runs.advance_runs()


@periodic_task("wearline.notice", every=900)
def look_around() -> None:
    upgrades.start_runs_for_changed_plugins()
    runs.advance_runs()
    events.notice_what_has_fallen_due()
    mail.post_digests()
    for model in (Delivery, Mail):
        model.objects.filter(next_try=None, created__lt=timezone.now() - KEPT).delete()
    Run.objects.filter(finished__lt=timezone.now() - KEPT).delete()
    Notice.objects.filter(key__startswith=Notice.SUMMARY, at__lt=timezone.now() - KEPT).delete()


@periodic_task(events.MAIL, every=30)
def send_mail() -> None:
    if Notice.objects.filter(is_posted=False).exists():
        mail.post_notices()
    mail.send_mails()


@periodic_task(webhooks.DELIVER, every=30)
def deliver() -> None:
    if webhooks.deliver():
        enqueue(webhooks.DELIVER)
