"""Assessing spells again as of earlier days, from earlier records only.

The scored days lie on one calendar for all parts of a make. So siblings' lessons are learnt once for each day, and
no day depends on when a life ended.
"""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta

from wearline.assessments.engine import priors
from wearline.assessments.engine.assessing import assess_parts
from wearline.assessments.history.part_records import Viewpoint
from wearline.assessments.status import Status
from wearline.core.batches import batches
from wearline.outlook.models import Spell
from wearline.outlook.track.backtests import Look
from wearline.registry.host import Host

LOOKS_PER_LIFE = 4
"""A typical life gets from this many scored looks to twice as many."""
MOST_DAYS = 200
"""For one make, however long its history."""
WARNING_LEADS = (1, 30, 90, 180, 365)
"""Where scored days lie further apart, these looks before the end find the warning time."""
WARNINGS = (Status.PLAN, Status.URGENT, Status.AT_LIMIT)


def replay(host: Host, owed: Sequence[Spell], step: int, keep_turn: Callable[[], object]) -> dict[int, list[Look]]:
    """The looks at each of these spells of one make, oldest first."""
    make = (owed[0].type, owed[0].model)
    by_day: dict[date, list[Spell]] = defaultdict(list)
    for spell in owed:
        for day in {*_scored_days(spell, step), *_warning_days(spell, step)}:
            by_day[day].append(spell)
    looks: dict[int, list[Look]] = defaultdict(list)
    lessons, learnt_on = priors.Lessons(), None
    for day in sorted(by_day):
        # A look between two scored days makes do with the lessons of the first.
        scored_day = date.fromordinal(day.toordinal() // step * step)
        if scored_day != learnt_on:
            lessons, learnt_on = priors.learn(host, [make], Viewpoint.as_of(scored_day)), scored_day
        for batch in batches(by_day[day], 500):
            spells = {spell.asset_id: spell for spell in batch}
            for one in assess_parts(host, spells, Viewpoint.as_of(day), lessons):
                spell = spells[one.asset_id]
                looks[spell.pk].append(Look.judged(one, day, spell) if day == scored_day else Look.of(one, day))
            keep_turn()
    return looks


def step_for(spells: Sequence[Spell]) -> int:
    """Days between scored looks: a power of two, so that it seldom changes as more lives end."""
    ended = [one for one in spells if one.ending != Spell.Ending.RUNNING] or spells
    typical = statistics.median((one.ended_on - one.started_on).days for one in ended)
    span = (max(one.known_on for one in spells) - min(one.started_on for one in spells)).days
    by_life = math.floor(math.log2(max(typical / LOOKS_PER_LIFE, 1)))
    return 1 << max(by_life, math.ceil(math.log2(max(span / MOST_DAYS, 1))))


def _scored_days(spell: Spell, step: int) -> Iterator[date]:
    """Until the end was known: a forecast made while the part was past its limit unseen counts too."""
    first = (spell.started_on.toordinal() // step + 1) * step
    return map(date.fromordinal, range(first, spell.known_on.toordinal(), step))


def _warning_days(spell: Spell, step: int) -> Iterator[date]:
    """Mondays, so that siblings share them."""
    for lead in WARNING_LEADS if spell.is_worn_out else ():
        day = min(spell.ended_on, spell.known_on) - timedelta(days=lead)
        monday = day - timedelta(days=day.weekday())
        if lead < step and monday > spell.started_on:
            yield monday


def conclude(spell: Spell, looks: Sequence[Look]) -> None:
    """The warning time counts from the first look after which the status never went back to `ok` or `unknown`."""
    spell.looks, spell.is_owed = [look.as_stored() for look in looks], False
    spell.was_early = spell.is_worn_out and any(look.was_short for look in looks)
    in_time = [look for look in looks if look.day < spell.ended_on]
    spell.warning_days = 0 if spell.is_worn_out and in_time else None
    for look in reversed(in_time) if spell.is_worn_out else ():
        if look.status not in WARNINGS:
            break
        spell.warning_days = (spell.ended_on - look.day).days
