"""What must be done before, at and after a target, what it costs, and which spares it takes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np
from django.db.models import Count, Q, QuerySet
from numpy.typing import NDArray

from wearline.accounts.models import User
from wearline.core import plant_time
from wearline.outlook.curves import NEVER, Floats, day_number, day_of
from wearline.outlook.fleet import Fleet
from wearline.outlook.models import OutlookRow, Price
from wearline.outlook.targets import Target
from wearline.reliability.periods import first_day, month_of
from wearline.repairs.models import Spare
from wearline.work.models import WorkOrder

Kind = OutlookRow.Kind
Chosen = NDArray[np.bool_]

ORDER_SLACK = timedelta(days=14)
"""An order that must be placed within this time is for now."""
FEWEST_MONTHS, MOST_MONTHS = 12, 24
_BAND = 1.2816
"""Standard deviations from the mean to the 10 % and 90 % points of a normal law."""


class Band(NamedTuple):
    mean: float
    low: float
    high: float


class Bill(NamedTuple):
    parts: int
    cost: float
    uncosted: int


class Month(NamedTuple):
    starts: date
    parts: Band
    cost: Band
    beyond_stock: float
    """How many of its replacements today's stock does not cover."""


@dataclass(frozen=True)
class Need:
    """Of one model on one site."""

    site_id: int
    model: str
    wanted: int
    spare_id: int | None
    on_hand: int
    lead_days: int | None
    needed_on: date
    """The day on which the stock runs out."""

    @property
    def short(self) -> int:
        return self.wanted - self.on_hand

    @property
    def order_by(self) -> date | None:
        return None if self.lead_days is None else self.needed_on - timedelta(days=self.lead_days)

    @property
    def is_for_now(self) -> bool:
        return self.order_by is not None and self.order_by <= plant_time.today() + ORDER_SLACK


class _Stock(NamedTuple):
    spare_id: int | None = None
    on_hand: int = 0
    lead_days: int | None = None
    unit_cost: float | None = None


class Plan:
    def __init__(self, user: User, target: Target, *, quiet: int = 0) -> None:
        """Parts that add nothing to any sum are only counted, apart from the `quiet` first to fall due."""
        self.target, here = target, {"site": target.site} if target.site else {}
        self.outlook_rows = OutlookRow.objects.for_user(user).filter(**here)
        self.counts = dict.fromkeys(Kind.values, 0) | dict(self.outlook_rows.values_list("kind").annotate(n=Count("*")))
        columns = ("site", "model", "pk", "on_hand", "lead_time_days", "unit_cost")
        spares = {
            row[:2]: _Stock(*row[2:]) for row in Spare.objects.for_user(user).filter(**here).values_list(*columns)
        }
        longest_lead = timedelta(days=max((one.lead_days or 0 for one in spares.values()), default=0))
        horizon = max(target.next_stop, self._month_starts[-1], plant_time.today() + longest_lead + ORDER_SLACK)
        stirring = Q(quiet_until__lte=day_number(horizon))
        first_quiet = self.outlook_rows.filter(~stirring, kind__lt=Kind.NO_TREND).order_by("act_by", "pk")[:quiet]
        orders = _orders_in_shutdowns(user, target)
        is_chosen = Q(pk__in=first_quiet.values("pk")) | Q(pk__in=orders.values("asset"))
        self.fleet = Fleet.of(self.outlook_rows.filter(stirring | is_chosen))
        self._stocks = [spares.get(stock, _Stock()) for stock in self.fleet.stocks]
        prices = Price.objects.for_user(user).filter(**here).values_list("site", "model", "cost")
        past = {(site, model): cost for site, model, cost in prices}
        costs = [
            past.get(key) if stock.unit_cost is None else stock.unit_cost
            for key, stock in zip(self.fleet.stocks, self._stocks, strict=True)
        ]
        self.costs: Floats = np.array(costs, float)[self.fleet.stock_of]
        """For each part; NaN where none is known."""
        self._known_costs = np.nan_to_num(self.costs)
        self.chances = self.fleet.chances(target.chance_day)

        act_by = self._act_by = self._brought_forward(dict(orders.values_list("asset", "shutdown__starts")))
        self.due: Chosen = act_by < day_number(target.next_stop)
        self.before: Chosen = act_by < (-NEVER if target.has_begun else day_number(target.day))
        self.at: Chosen = self.due & ~self.before
        self.after: Chosen = ~self.due & (self.fleet.records["kind"] < Kind.NO_TREND)

    def _brought_forward(self, booked: Mapping[int, date]) -> Floats:
        """The day by which each part is replaced: when it falls due, or in an earlier shutdown that has its order."""
        ids, days = self.fleet.records["asset"], self.fleet.records["act_by"].copy()
        for place in np.flatnonzero(np.isin(ids, list(booked))):
            days[place] = min(days[place], day_number(booked[int(ids[place])]))
        return days

    @property
    def can_wait(self) -> int:
        foreseen = sum(count for kind, count in self.counts.items() if kind < Kind.NO_TREND)
        return foreseen - int((self.due & (self.fleet.records["kind"] < Kind.NO_TREND)).sum())

    def bill(self, chosen: Chosen) -> Bill:
        return Bill(int(chosen.sum()), float(self._known_costs[chosen].sum()), int(np.isnan(self.costs[chosen]).sum()))

    @property
    def worn_out(self) -> Band:
        """How many parts reach their limit before the target if nothing is done."""
        return _count_band(self.chances)

    @cached_property
    def _month_starts(self) -> list[date]:
        first = month_of(plant_time.today())
        months = min(max(month_of(self.target.day) - first + 1, FEWEST_MONTHS), MOST_MONTHS)
        return [first_day(month) for month in range(first, first + months + 1)]

    def months(self) -> list[Month]:
        """When parts reach their limit if nothing is done. The first month holds those that already have."""
        on_hand = np.array([stock.on_hand for stock in self._stocks])
        in_reach = self.fleet.records["days"][:, 0] < day_number(self._month_starts[-1])
        fleet, costs = self.fleet.narrowed(in_reach), self._known_costs[in_reach]
        months, earlier, short_earlier = [], np.zeros(len(costs)), 0.0
        for starts, ends in zip(self._month_starts, self._month_starts[1:], strict=False):
            so_far = fleet.chances(ends)
            within = (so_far - earlier).clip(min=0)
            short = float((fleet.per_stock(so_far) - on_hand).clip(min=0).sum())
            months.append(Month(starts, _count_band(within), _band(within, costs), short - short_earlier))
            earlier, short_earlier = so_far, short
        return months

    def needs(self) -> list[Need]:
        """The models whose stock does not cover the plan, or what falls due within their lead time."""
        fleet, today = self.fleet, day_number(plant_time.today())
        act_by = self._act_by
        leads = np.array([stock.lead_days or 0 for stock in self._stocks], int)[fleet.stock_of]
        places = np.flatnonzero(self.due | (act_by <= today + leads + ORDER_SLACK.days))
        days = np.where(self.at[places], day_number(self.target.day), act_by[places]).clip(min=today)
        days = days[np.lexsort((days, fleet.stock_of[places]))]
        wanted = np.bincount(fleet.stock_of[places], minlength=len(fleet.stocks))
        firsts = (wanted.cumsum() - wanted).tolist()
        needs = [
            Need(site, model, count, *stock[:3], day_of(days[first + stock.on_hand]))
            for (site, model), stock, count, first in zip(
                fleet.stocks, self._stocks, wanted.tolist(), firsts, strict=True
            )
            if model and count > stock.on_hand
        ]
        return sorted(needs, key=lambda need: (need.order_by or date.max, need.needed_on, need.model, need.site_id))


def _orders_in_shutdowns(user: User, target: Target) -> QuerySet[WorkOrder]:
    orders = WorkOrder.objects.for_user(user).open().filter(origin=WorkOrder.Origin.FORECAST)
    here = Q(shutdown__site=target.site) if target.site else Q()
    return orders.filter(here, shutdown__ends__gte=plant_time.today())


def _band(chances: Floats, amounts: Floats) -> Band:
    """The 10 to 90 % range of a sum over independent parts, by the normal law, kept to what can happen."""
    mean = float(chances @ amounts)
    spread = _BAND * math.sqrt(float((chances * (1 - chances)) @ amounts**2))
    return Band(
        mean, max(mean - spread, float((chances >= 1) @ amounts)), min(mean + spread, float((chances > 0) @ amounts))
    )


def _count_band(chances: Floats) -> Band:
    mean, low, high = _band(chances, np.ones(len(chances)))
    return Band(mean, round(low), round(high))
