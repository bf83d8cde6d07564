"""All that follows from the records: catching up with it, and making it again from nothing."""

from django.utils import timezone

from wearline.assessments.engine import whole_plant, worker
from wearline.assessments.models import Assessment, Prior, RollUp, StoredLife
from wearline.conclusions.models import Conclusion
from wearline.inventory.sizing import size_stock
from wearline.outbox.models import Entry
from wearline.outlook import models as outlook
from wearline.outlook.track.upkeep import keep_up
from wearline.reliability import models as reliability
from wearline.reliability.dashboard import posting
from wearline.repairs import stock
from wearline.repairs.models import Spare
from wearline.work.models import Plan


def failures():
    return list(Entry.objects.held().values_list("consumer", "items", "error"))


def drain(*, replays=False):
    """Assess what is stale and serve every consumer, trying again at once what has failed."""
    Entry.objects.held().update(next_try=timezone.now())
    worker.assess_stale()
    posting.catch_up()
    size_stock()
    keep_up(replays=replays)
    assert not Entry.objects.exists(), failures()


def rebuild(*, replays=False):
    """Orders and notices stay, being history too; they are only made to agree with the records."""
    totals = (reliability.MonthlyTotals, reliability.Tally, reliability.Loss)
    track_record = (outlook.ServiceInterval, outlook.Scan, outlook.Tally, outlook.Price)
    for model in (Entry, Assessment, RollUp, Prior, StoredLife, outlook.OutlookRow, *totals, *track_record):
        model.objects.all().delete()
    Conclusion.objects.update(contradictions={}, contradicted_on=None)
    Plan.objects.filter(is_active=True).update(next_due=None)
    Spare.objects.update(on_hand=0, needed=None, falling_due=0, working=[], sized_at=None)
    stock.recount(list(Spare.objects.values_list("pk", flat=True)))
    whole_plant.mark_everything()
    drain(replays=replays)
