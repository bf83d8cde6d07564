"""Once a sheet's kind is known, its cells may show that another column suits a role better than its heading says."""

import re

from wearline.accounts.models import User
from wearline.exchange.files.cells import as_text, folded
from wearline.exchange.files.sheets import Sheet
from wearline.exchange.parsing.bare_clocks import are_dotted
from wearline.exchange.parsing.glances import Glance
from wearline.exchange.parsing.kinds import REPAIRS
from wearline.exchange.parsing.layouts import IGNORED, TOLD, Layout
from wearline.exchange.parsing.maintenance_kinds import ORDERS, SPARES
from wearline.exchange.parsing.roles import possible_roles
from wearline.exchange.parsing.schema import WEAK, key_of, words_of
from wearline.plant.lookup import assets_by_tag

_PART_WORDS = ("component", "part", "item")
_BEGINS = re.compile(r"\b(start\w*|beg[ia]n\w*|down|fail\w*|breakdown|stop\w*)\b")
_STOPS = re.compile(r"(time )?stop(ped)?( time| at)?")
_COMPANIONS = (
    (SPARES, "unit_cost", "priced_per", ("price unit", "peinh", "per")),
    (ORDERS, "title", "details", ("description",)),
)
"""Headings that stand for a column only beside another one."""


def look_again(sheet: Sheet, layout: Layout, user: User | None) -> None:
    glances = [Glance(column, layout.top) for column in sheet.columns]
    spare = [
        n for n, role in enumerate(layout.roles) if role == IGNORED and layout.ranks[n] != TOLD and glances[n].cells
    ]
    _find_choices(layout, glances, spare)
    _prefer_machine(layout, glances, spare, user)
    if layout.kind is REPAIRS:
        _prefer_timed_start(layout, glances, spare)
        _swap_stop_and_start(layout, glances, spare)
    _find_companions(layout, glances, spare)


def _find_companions(layout: Layout, glances: list[Glance], spare: list[int]) -> None:
    for kind, beside, name, headings in _COMPANIONS:
        for n in spare if layout.kind is kind and beside in layout.roles else ():
            is_free = name not in layout.roles and layout.roles[n] == IGNORED
            if is_free and folded(layout.headings[n]) in headings and glances[n].fits(kind.columns[name]):
                layout.roles[n], layout.ranks[n] = name, WEAK


def _find_choices(layout: Layout, glances: list[Glance], spare: list[int]) -> None:
    """Whatever it is called, a column of Breakdown and PM is the kind of repair."""
    for column in (layout.kind.columns[name] for name in layout.lacking):
        found = [n for n in spare if column.words and glances[n].are_words_of(column)]
        if len(found) == 1:
            layout.roles[found[0]], layout.ranks[found[0]] = column.name, WEAK


def _prefer_machine(layout: Layout, glances: list[Glance], spare: list[int], user: User | None) -> None:
    """Beside “Turbine ID”, a “Component” is the asset only if it holds tags."""

    def holds_tags(n: int) -> bool:
        return bool(assets_by_tag(user, {text for text in map(as_text, glances[n].cells) if text.isprintable()}))

    if (
        key_of(layout.heading_of("asset")) not in _PART_WORDS
        or layout.ranks[own := layout.roles.index("asset")] == TOLD
    ):
        return
    others = [n for n in spare if "asset" in dict(possible_roles(layout.headings[n], layout.kind))]
    other = next((n for n in others if key_of(layout.headings[n]) not in _PART_WORDS), None)
    if other is not None and not holds_tags(own) and (holds_tags(other) or layout.lacking or layout.given):
        is_described = layout.kind is not REPAIRS or "failure_mode" in layout.roles
        layout.roles[other], layout.roles[own] = "asset", IGNORED if is_described else "failure_mode"
        layout.ranks[own] = WEAK


def _prefer_timed_start(layout: Layout, glances: list[Glance], spare: list[int]) -> None:
    """Counted from a bare “Date”, a stop would begin at midnight."""
    if key_of(layout.heading_of("start")) not in ("date", "day", "datum") or "start_time" in layout.roles:
        return
    own = layout.roles.index("start")
    for n in spare if layout.ranks[own] != TOLD and not glances[own].are_timed else ():
        heading = layout.headings[n]
        if (
            "start" in dict(possible_roles(heading, REPAIRS))
            and _BEGINS.search(words_of(heading))
            and glances[n].are_timed
        ):
            layout.roles[n], layout.roles[own] = "start", IGNORED
            return


def _swap_stop_and_start(layout: Layout, glances: list[Glance], spare: list[int]) -> None:
    """“Stop time” after “Start time” ends the job. Before it, the two are the machine's: it stops, and starts again."""
    stops = [n for n, heading in enumerate(layout.headings) if _STOPS.fullmatch(words_of(heading))]
    if "start_time" in layout.roles and not glances[layout.roles.index("start_time")].are_clocks:
        for n in stops:  # Beside a start at 7.30, 9.15 is no length.
            if layout.roles[n] == "duration_h" and layout.ranks[n] != TOLD and are_dotted(glances[n].cells):
                layout.roles[n], spare = IGNORED, [*spare, n]
    stop = next((n for n in stops if n in spare), None)
    if stop is None or not {"end", "end_time", "duration_h"}.isdisjoint(layout.roles):
        return
    first, last = ("start_time", "end_time") if glances[stop].may_be_clocks else ("start", "end")
    if "start" in words_of(layout.heading_of(first)) and (glances[stop].may_be_clocks or glances[stop].are_dates):
        start = layout.roles.index(first)
        if layout.ranks[start] != TOLD:
            layout.roles[min(start, stop)], layout.roles[max(start, stop)] = first, last
