"""The chance that a diagram's whole runs through a horizon, from its parts' current assessments."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.assessments.models import Assessment
from wearline.core import plant_time
from wearline.maths.years import DAYS_PER_YEAR
from wearline.plant.models import Asset
from wearline.registry import calls
from wearline.registry.process import PluginError
from wearline.reliability.chances import Chance, chance_of_lasting
from wearline.reliability.diagrams.structure import Branch
from wearline.reliability.models import Diagram, Node
from wearline.sdk import Refusal

MOST_PARTS = 500
_CUT_SETS_SHOWN = 10
_SPARES_RANKED = 10
_ALL_BUT_FAILED = 1e-300
"""A standby group needs a failure rate for each member, which a chance of exactly 0 does not give."""


class Unsolvable(Exception):
    """With a message for the person."""


@dataclass(eq=False)
class Item:
    """A part, an outside event, or a gap where one should be. One that is drawn twice is one item."""

    name: str
    chance: Chance
    asset: Asset | None = None
    status: str = ""
    gain: float = 0.0
    """How much likelier the whole would be to last if this could not fail."""


@dataclass
class Solution:
    items: list[Item]
    """The weakest link first, and those that are unknown last."""
    by_node: dict[int, list[Item]]
    low: float = 0.0
    high: float = 1.0
    cut_sets: list[tuple[list[str], float]] = field(default_factory=list)
    more_cut_sets: int = 0
    problem: str = ""

    @property
    def weakest(self) -> Item | None:
        return next((item for item in self.items if item.chance.is_known and item.gain > 0), None)

    @property
    def unknown(self) -> list[Item]:
        return [item for item in self.items if not item.chance.is_known]

    def chance_at(self, branch: Branch) -> Chance | None:
        """Of a leaf: a machine needs all its parts."""
        chances = [item.chance for item in self.by_node.get(branch.node.pk, ())]
        low, high = math.prod(one.low for one in chances), math.prod(one.high for one in chances)
        return Chance(low, high, is_known=all(one.is_known for one in chances)) if chances else None


def solve(diagram: Diagram, top: Branch, days: int) -> Solution:
    solution = Solution([], {})
    try:
        solution.by_node = _items(top, days / DAYS_PER_YEAR)
        solution.items = list({item.name: item for some in solution.by_node.values() for item in some}.values())
        _work_out(solution, diagram, _structure(top, solution.by_node, diagram.rules[0]))
    except Refusal as refusal:
        solution.problem = refusal.reason
    except (Unsolvable, PluginError) as error:
        solution.problem = error.args[0]
    solution.items.sort(key=lambda item: (not item.chance.is_known, -round(item.gain, 12), item.chance.low, item.name))
    _promote_weakest_spare(solution, top, diagram.rules[0])
    return solution


def _promote_weakest_spare(solution: Solution, top: Branch, any_failure: str) -> None:
    """Making any member of a group with spares perfect would save the group, so its gains do not tell them apart."""

    def items_in(branch: Branch) -> list[Item]:
        return [item for leaf in branch for item in solution.by_node.get(leaf.node.pk, ())]

    first, drawn = solution.weakest, Counter(items_in(top))
    if first is None or drawn[first] > 1:  # A part that several paths share is a weak link however sound it is.
        return
    groups = (items_in(branch) for branch in top if len(branch.members) > 1 and branch.node.rule != any_failure)
    members = next((items for items in groups if first in items), [first])
    rivals = (item for item in solution.items if item in members and item.chance.is_known and item.gain > 0)
    weakest = min(rivals, key=lambda item: item.chance.low)
    solution.items.sort(key=lambda item: item is not weakest)


def _items(top: Branch, years: float) -> dict[int, list[Item]]:
    leaves = [branch for branch in top if not branch.members]
    parts = _parts_of([leaf.asset for leaf in leaves if leaf.asset])
    ids = {part.pk for some in parts.values() for part in some}
    assessments = {one.asset_id: one for one in Assessment.objects.current().filter(asset__in=ids)}
    paces, now = _standby_paces(top, parts, assessments), timezone.now()
    items = {}
    for part in {part for some in parts.values() for part in some}:
        assessment = assessments.get(part.pk)
        chance = chance_of_lasting(assessment, now, years, paces.get(part.pk))
        items[part.pk] = Item(part.tag, chance, part, assessment.status if assessment else "")
    return {
        leaf.node.pk: [items[part.pk] for part in parts[leaf.node.asset_id or 0]] or [_other_item(leaf, years)]
        for leaf in leaves
    }


def _parts_of(assets: Sequence[Asset]) -> dict[int, list[Asset]]:
    """The parts in service at or beneath each."""
    found: dict[int, list[Asset]] = defaultdict(list)
    beneath = reduce(or_, (asset.and_beneath() for asset in assets), Q(pk__in=[]))
    parts = list(Asset.objects.parts().filter(beneath).exclude(retired__lte=plant_time.today())[: MOST_PARTS + 1])
    if len(parts) > MOST_PARTS:
        raise Unsolvable(_("A diagram may cover at most %(most)s parts. Split it up.") % {"most": MOST_PARTS})
    wanted = {asset.pk for asset in assets}
    for part in parts:
        for pk in wanted.intersection([*part.ancestor_ids, part.pk]):
            found[pk].append(part)
    return found


def _standby_paces(
    top: Branch, parts: Mapping[int, list[Asset]], assessments: Mapping[int, Assessment]
) -> dict[int, float]:
    """A spare that is called runs as hard as the unit that it relieves, however little it has run lately."""
    paces: dict[int, float] = {}
    for group in (branch for branch in top if branch.node.rule == Node.Rule.STANDBY):
        ids = [part.pk for leaf in group for part in parts.get(leaf.node.asset_id or 0, ())]
        members = [assessments[pk] for pk in ids if pk in assessments]
        for one in members:
            alike = (other.age_per_year or 0.0 for other in members if other.age_unit == one.age_unit)
            paces[one.asset_id] = max([paces.get(one.asset_id, 0.0), *alike])
    return paces


def _other_item(leaf: Branch, years: float) -> Item:
    if leaf.node.per_year is not None:
        lasts = math.exp(-leaf.node.per_year * years)
        why = _("An outside event, expected %(rate)g times a year.") % {"rate": leaf.node.per_year}
        return Item(leaf.label, Chance(lasts, lasts, why))
    if leaf.asset:
        return Item(leaf.label, Chance.unknown(_("It has no part in service to go by.")), leaf.asset)
    why = _("This group is empty.") if leaf.is_group else _("It is no longer in this machine. Take it out.")
    return Item(f"{leaf.label} ({leaf.node.pk})", Chance.unknown(why))


def _structure(branch: Branch, by_node: Mapping[int, list[Item]], any_failure: str) -> dict[str, Any]:
    node = branch.node
    if not branch.members:
        return {"type": str(any_failure), "of": [item.name for item in by_node[node.pk]]}
    group: dict[str, Any] = {"type": node.rule, "of": [_structure(one, by_node, any_failure) for one in branch.members]}
    if node.rule in Node.COUNTED:
        if node.k > len(branch.members):
            raise Unsolvable(_("“%(group)s” has fewer members than it counts on.") % {"group": branch.label})
        group["k"] = node.k
    if node.rule == Node.Rule.STANDBY:
        group["switch_reliability"] = node.switch_reliability
    return group


def _work_out(solution: Solution, diagram: Diagram, structure: dict[str, Any]) -> None:
    items, is_tree = solution.items, diagram.kind == Diagram.Kind.TREE

    def solve_trees(*cases: Mapping[str, float]) -> list[calls.SolvedTree]:
        events = [[calls.Event(name=n, probability=1 - r) for n, r in case.items()] for case in cases]
        return calls.solve_fault_tree.many([{"events": one, "top": structure} for one in events])

    def run(*cases: Mapping[str, float]) -> list[calls.SolvedDiagram]:
        blocks = [[calls.Block(name=n, reliability=max(r, _ALL_BUT_FAILED)) for n, r in one.items()] for one in cases]
        return calls.solve_diagram.many([{"blocks": one, "structure": structure} for one in blocks])

    # For ranking, nothing may be sure to fail: it would hide the part that every other item plays.
    ranking = {item.name: max(item.chance.low, 1e-3) if item.chance.is_known else 0.5 for item in items}
    cases = {i.name: i.chance.low for i in items}, {i.name: i.chance.high for i in items}, ranking
    if is_tree:
        trees = solve_trees(*cases)
        low, high, ranked = (
            calls.SolvedDiagram(reliability=1 - one["probability"], importance=one["importance"]) for one in trees
        )
        cut_sets = sorted(
            zip(trees[0]["cut_sets"], trees[0]["cut_set_probabilities"], strict=True), key=lambda one: -one[1]
        )
        solution.cut_sets, solution.more_cut_sets = cut_sets[:_CUT_SETS_SHOWN], len(cut_sets[_CUT_SETS_SHOWN:])
    else:
        low, high, ranked = run(*cases)
    solution.low, solution.high = (round(answer["reliability"], 12) for answer in (low, high))
    for item in items:
        item.gain = ranked["importance"].get(item.name, 0.0) * (1 - ranking[item.name])
    spares = sorted((i for i in items if i.name not in ranked["importance"]), key=lambda item: ranking[item.name])
    if spares := [] if is_tree else spares[:_SPARES_RANKED]:
        for item, answer in zip(spares, run(*(ranking | {item.name: 1.0} for item in spares)), strict=True):
            item.gain = answer["reliability"] - ranked["reliability"]
