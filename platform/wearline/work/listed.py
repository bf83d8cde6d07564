"""Orders and plans as the rows of a list, and the people whom they name."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from wearline.accounts.models import User
from wearline.core import plant_time
from wearline.work.checks import assignable


@dataclass(frozen=True, slots=True)
class OrderRow:
    asset: str
    title: str
    number: str = ""
    status: str = ""
    kind: str = ""
    priority: str = ""
    reported: date | None = None
    due: date | None = None
    start: plant_time.When | None = None
    end: plant_time.When | None = None
    assignee: str = ""
    labour_h: float | None = None
    cost: Decimal | None = None
    details: str = ""
    action: str = ""
    failure_mode: str = ""
    cause: str = ""
    remedy: str = ""
    origin: str = ""


@dataclass(frozen=True, slots=True)
class PlanRow:
    asset: str
    title: str
    every: float | None = None
    every_unit: str = ""
    """Of the calendar, or else a meter's name."""
    number: str = ""
    next_due: date | None = None
    last_done: date | None = None
    estimated_h: float | None = None
    craft: str = ""
    steps: str = ""
    meter: str = ""
    meter_every: float | None = None
    meter_since: plant_time.When | None = None
    status: str = ""
    """`active` or `paused`."""
    counts_from: str = ""
    """`due` or `done`."""
    lead_days: int | None = None
    priority: str = ""
    assignee: str = ""
    action: str = ""
    permit: str = ""


class Staff:
    """Those who can do work on each site, by user name, full name or mail address."""

    def __init__(self) -> None:
        self._sites: dict[int | None, dict[str, User | None]] = {}

    def named(self, site_id: int | None, name: str) -> User | None:
        """None for a name that nobody has, or that two share."""
        if site_id not in self._sites:
            known = self._sites[site_id] = {}
            people = list(assignable(site_id))
            for person in people:
                for one in {person.full_name.casefold(), person.email.casefold()}:
                    known[one] = None if one in known else person
            known.update((person.username.casefold(), person) for person in people)
        return self._sites[site_id].get(name.casefold())
