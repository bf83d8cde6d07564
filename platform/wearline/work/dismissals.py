"""An alarm whose order a person has cancelled. It raises no other until it worsens, or clears and comes again."""

from django.utils import timezone

from wearline.assessments.models import Assessment, Ruling
from wearline.assessments.status import severity
from wearline.core import plant_time
from wearline.work.forecasts import is_alarm, is_another_life
from wearline.work.models import AnsweredAlarm, WorkOrder


def dismiss(order: WorkOrder) -> None:
    """Call it as a forecast order is cancelled."""
    assessment = Assessment.objects.current().filter(asset=order.asset_id).first()
    if assessment and is_alarm(assessment):
        answered = AnsweredAlarm.objects.filter(pk=order.asset_id).first() or AnsweredAlarm(pk=order.asset_id)
        answered.order, answered.status = order, assessment.status
        answered.life_id = assessment.life_id
        answered.fingerprints[assessment.status] = assessment.fingerprint
        answered.save()


def covers(answered: AnsweredAlarm, assessment: Assessment) -> bool:
    """Bring it up to date, and say whether it answers the part's present alarm.

    An alarm that is back with the very records that it had was only hidden by a mistake, and is the same alarm.
    """
    status, before = assessment.status, (answered.status, dict(answered.fingerprints))
    if not is_alarm(assessment) or is_another_life(assessment, answered.life_id):
        answered.status, is_covered = "", False
    else:
        is_no_worse = bool(answered.status) and severity(status) >= severity(answered.status)
        is_back = answered.fingerprints.get(status) == assessment.fingerprint
        is_covered = is_no_worse or (is_back and not _has_outlasted_a_ruling(answered))
    if is_covered:
        answered.status, answered.fingerprints[status] = status, assessment.fingerprint
    if before != (answered.status, answered.fingerprints):
        unchanged = AnsweredAlarm.objects.filter(pk=answered.pk, order=answered.order_id)
        unchanged.update(status=answered.status, fingerprints=answered.fingerprints)
    return is_covered


def _has_outlasted_a_ruling(answered: AnsweredAlarm) -> bool:
    """An engineer who defers an alarm wants it back when the time is up."""
    since = answered.order.closed.at if answered.order and answered.order.closed else timezone.now()
    lapsed = Ruling.objects.live().filter(asset=answered.pk, change__at__gte=since, until__lt=plant_time.today())
    return lapsed.exclude(kind=Ruling.Kind.ACKNOWLEDGE).exists()
