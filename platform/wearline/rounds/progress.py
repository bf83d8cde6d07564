"""When each round is due, and how far the present walk has got."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Count, F, Max, Min, Q, QuerySet

from wearline.core import plant_time
from wearline.rounds.answers import Visit
from wearline.rounds.models import Finding, Round, Stop
from wearline.rounds.sheets import live_stops

_ON_THIS_WALK = Q(answered_at__gt=F("round__finished_at")) | Q(round__finished_at=None, answered_at__isnull=False)


@dataclass(frozen=True)
class Progress:
    round: Round
    stops: int = 0
    answered: int = 0
    skipped: int = 0
    """How many stops were not taken when they were last visited."""
    due: date | None = None

    @property
    def days_late(self) -> int:
        """Negative while it is not yet due."""
        return (plant_time.today() - (self.due or date.max)).days


def progress_of(rounds: QuerySet[Round]) -> list[Progress]:
    """The soonest due first."""
    totals = live_stops().filter(round__in=rounds).order_by().values("round")
    counted = totals.annotate(
        stops=Count("pk"),
        answered=Count("pk", filter=_ON_THIS_WALK),
        skipped=Count("pk", filter=Q(was_skipped=True)),
        unvisited=Count("pk", filter=Q(answered_at=None)),
        unmeasured=Count("pk", filter=Q(answered_at=None, asset__roll_up__next_inspection=None)),
        oldest=Min("answered_at"),
        next_inspection=Min("asset__roll_up__next_inspection", filter=Q(point__isnull=False)),
    )
    by_round, found = {row["round"]: row for row in counted}, []
    for round in rounds.select_related("asset"):
        if (row := by_round.get(round.pk)) is None:
            found.append(Progress(round))
            continue
        if round.every_days is None:
            dates = [row["next_inspection"], plant_time.today() if row["unmeasured"] else None]
            due = min(filter(None, dates), default=None)
        elif row["unvisited"]:
            due = plant_time.today()
        else:  # From the oldest answer, so that a walk spread over days leaves no stop waiting past its interval.
            due = plant_time.day_at(row["oldest"].timestamp()) + timedelta(days=round.every_days)
        found.append(Progress(round, row["stops"], row["answered"], row["skipped"], due))
    return sorted(found, key=lambda one: (-one.days_late, one.round.name, one.round.pk))


def stops_left(rounds: Collection[Round]) -> dict[int, list[str]]:
    """The keys of each round's stops that have no answer on this walk."""
    left: dict[int, list[str]] = defaultdict(list)
    for stop in live_stops().filter(round__in=rounds).exclude(pk__in=Stop.objects.filter(_ON_THIS_WALK)):
        left[stop.round_id].append(stop.key)
    return left


def mark_answered(visit: Visit) -> None:
    """Count each answer in every round that has the stop, and close each walk that this completes."""
    answers = {answer.item.key: answer for answer in visit.answers}
    points = [answer.item.pk for answer in visit.answers if answer.item.kind == "point"]
    checks = [answer.item.pk for answer in visit.answers if answer.item.kind == "check"]
    stops = Stop.objects.filter(Q(point__in=points) | Q(pk__in=checks), is_removed=False)
    # Two people may finish one round between them: the second waits here, and then sees the answers of the first.
    rounds = Round.objects.filter(pk__in=stops.values("round")).order_by("pk").select_for_update(no_key=True)
    round_ids, answered = [round.pk for round in rounds], []
    for stop in stops:
        answer = answers[stop.key]
        at = plant_time.instant(visit.time_of(answer))
        if stop.answered_at is None or stop.answered_at <= at:
            stop.answered_at, stop.was_skipped = at, answer.result == Finding.Result.SKIPPED
            answered.append(stop)
    Stop.objects.bulk_update(answered, ["answered_at", "was_skipped"], 200)
    _close_walks(round_ids)


def _close_walks(round_ids: Collection[int]) -> None:
    totals = live_stops().filter(round__in=round_ids).order_by().values("round")
    for row in totals.annotate(stops=Count("pk"), done=Count("pk", filter=_ON_THIS_WALK), last=Max("answered_at")):
        if row["done"] == row["stops"]:
            Round.objects.filter(pk=row["round"]).update(finished_at=row["last"])
