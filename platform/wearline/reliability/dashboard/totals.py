"""Reading the tallies, and turning them into availability, MTBF and MTTR."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import Q, Sum

from wearline.accounts.rights import Right
from wearline.registry import calls
from wearline.reliability.dashboard import entries
from wearline.reliability.dashboard.scope import Scope
from wearline.reliability.machines import Standing
from wearline.reliability.models import MonthlyTotals, Tally
from wearline.reliability.models.roll_ups import EVERYWHERE, PRESENT
from wearline.reliability.observations import HOUR

Totals = Counter[str]


class Ratios(NamedTuple):
    availability: float | None = None
    mtbf_h: float | None = None
    mttr_h: float | None = None


def totals_by_month(scope: Scope) -> dict[int, Totals]:
    """For the period, the one before, and `PRESENT`."""
    sites = scope.user.sites_with(Right.VIEW)
    places = [scope.within.pk] if scope.within else [EVERYWHERE] if sites is None else list(sites)
    in_view = Q(month__range=(scope.before.start, scope.months[-1])) | Q(month=PRESENT)
    tallies = Tally.objects.filter(in_view, place__in=places, kind=scope.type)
    months: dict[int, Totals] = defaultdict(Totals)
    for month, name, value in tallies.values_list("month", "name").annotate(Sum("value")).order_by():
        months[month][name] += int(value)
    # A site that is itself one machine has no tallies of its own.
    lone = MonthlyTotals.objects.filter(asset__site__in=places).exclude(
        asset__site__monthly_totals__standing=Standing.PLACE
    )
    if MonthlyTotals.objects.filter(pk__in=places, standing=Standing.MACHINE).exists():
        for packed in lone.values_list("entries", flat=True):
            for (month, name), value in entries.unpack(packed).get(scope.type, entries.Figures()).items():
                months[month][name] += value
    return months


def added(totals: Iterable[Totals]) -> Totals:
    whole = Totals()
    for one in totals:
        whole.update(one)
    return whole


def ratios_of(many: Sequence[Totals]) -> list[Ratios]:
    """Totals are added first, and ratios never averaged."""
    ran = [totals for totals in many if totals[entries.OPERATING] > 0]
    answers = (
        Ratios(one["availability"], one["mtbf_h"], one["mttr_h"])
        for one in calls.availability.many([*map(_inputs, ran)])
    )
    return [next(answers) if totals[entries.OPERATING] > 0 else Ratios() for totals in many]


def _inputs(totals: Totals) -> calls.RepairTotals:
    mean_repair = [totals["repair_seconds"] / totals["repaired"] / HOUR] if totals["repaired"] else []
    return {
        "operating_h": totals[entries.OPERATING] / HOUR,
        "failures": totals["failure_jobs"],
        "failure_downtime_h": totals["failure_seconds"] / HOUR,
        "repair_durations_h": mean_repair,
    }
