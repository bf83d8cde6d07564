"""Every change to a diagram. Each is kept in the asset's timeline."""

import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import F
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.changes.writing import Checks, Fault, Rejected, edits
from wearline.plant.models import Asset, Change, Edit
from wearline.reliability.diagrams.structure import Branch, load
from wearline.reliability.models import Diagram, Node

MOST_NODES = 200
MOST_LEVELS = 6
_MOST_AT_FIRST = 12


def create(change: Change, asset: Asset, kind: str, name: str, token: uuid.UUID) -> Diagram:
    """It starts as the usual case: the failure of anything directly in the asset stops it."""
    _check_right(change, asset)
    if sent_before := Diagram.objects.filter(token=token, asset=asset).first():
        return sent_before
    checks = Checks()
    checks.text(0, "name", name, 100, required=True)
    checks.choice(0, "kind", kind, Diagram.Kind.values)
    checks.finish()
    diagram, is_new = Diagram.objects.get_or_create(token=token, defaults={"asset": asset, "kind": kind, "name": name})
    if diagram.asset_id != asset.pk:
        raise _refusal(_("This form was opened for another asset. Open it again."))
    if is_new:
        top = Node.objects.create(diagram=diagram, rule=diagram.rules[0], name=name)
        inside = list(asset.children.exclude(retired__lte=plant_time.today())[: _MOST_AT_FIRST + 1])
        _append(top, [Node(asset=one) for one in inside if len(inside) <= _MOST_AT_FIRST])
        _record(change, diagram, "", _outline(load(diagram)))
    return diagram


def add_assets(change: Change, diagram: Diagram, version: int, group: Node, assets: Sequence[Asset]) -> None:
    if any(diagram.asset_id not in (asset.pk, *asset.ancestor_ids) for asset in assets):
        raise _refusal(_("Only what lies in %(tag)s can be added.") % {"tag": diagram.asset.tag})
    with _editing(change, diagram, version):
        _append(group, [Node(asset=asset) for asset in assets])


def add_node(change: Change, diagram: Diagram, version: int, group: Node, **values: Any) -> Node:
    """A group, or an outside event."""
    with _editing(change, diagram, version):
        (node,) = _append(group, [Node(**values)])
    return node


def revise(change: Change, diagram: Diagram, version: int, node: Node, **values: Any) -> None:
    """A node that is given another `parent` goes to the end of that group."""
    with _editing(change, diagram, version) as top:
        parent = values.pop("parent", None)
        if parent and parent.pk != node.parent_id:
            moved = next(branch for branch in top if branch.node == node)
            if parent in (branch.node for branch in moved):
                raise _refusal(_("A group cannot go inside itself."))
            values |= {"parent": parent, "position": _next_position(parent)}
        Node.objects.filter(pk=node.pk).update(**values)
        if node.parent_id is None and values.get("name"):
            Diagram.objects.filter(pk=diagram.pk).update(name=values["name"])


def move_earlier(change: Change, diagram: Diagram, version: int, node: Node) -> None:
    with _editing(change, diagram, version):
        before = diagram.nodes.filter(parent=node.parent_id, position__lt=node.position).last()
        if before:
            Node.objects.filter(pk=before.pk).update(position=node.position)
            Node.objects.filter(pk=node.pk).update(position=before.position)


def remove(change: Change, diagram: Diagram, version: int, node: Node) -> None:
    """With all that is in it. The top takes the diagram with it."""
    if node.parent_id is None:
        _record(change, diagram, _outline(_claim(change, diagram, version)), "")
        Diagram.objects.filter(pk=diagram.pk).delete()
    else:
        with _editing(change, diagram, version):
            Node.objects.filter(pk=node.pk).delete()


@contextmanager
def _editing(change: Change, diagram: Diagram, version: int) -> Iterator[Branch]:
    before = _claim(change, diagram, version)
    yield before
    after = load(diagram)
    _check_shape(diagram, after)
    _record(change, diagram, _outline(before), _outline(after))


def _claim(change: Change, diagram: Diagram, version: int) -> Branch:
    _check_right(change, diagram.asset)
    if not Diagram.objects.filter(pk=diagram.pk, version=version).update(version=F("version") + 1):
        raise _refusal(_("The diagram has changed since this page was opened. Check it, and try again if need be."))
    return load(diagram)


def _check_shape(diagram: Diagram, top: Branch) -> None:
    branches = list(top)
    if len(branches) > MOST_NODES or max(branch.depth for branch in branches) > MOST_LEVELS:
        message = _("A diagram holds at most %(nodes)s boxes, in %(levels)s levels.")
        raise _refusal(message % {"nodes": MOST_NODES, "levels": MOST_LEVELS})
    if any(one.node.rule not in diagram.rules for one in branches if one.is_group or one.members):
        raise _refusal(_("Only a group can hold anything."))
    rates: dict[str, float] = {}
    for node in (branch.node for branch in branches):
        if node.per_year is not None and rates.setdefault(node.name, node.per_year) != node.per_year:
            raise _refusal(_("Events with the same name are one event, so they need the same frequency."))


def _append(group: Node, nodes: list[Node]) -> list[Node]:
    for position, node in enumerate(nodes, _next_position(group)):
        node.diagram_id, node.parent, node.position = group.diagram_id, group, position
    return Node.objects.bulk_create(nodes)


def _next_position(group: Node) -> int:
    last = Node.objects.filter(parent=group).last()
    return last.position + 1 if last else 0


def _outline(branch: Branch) -> str:
    node = branch.node
    if not branch.is_group:
        return branch.label if node.per_year is None else f"{node.name} {node.per_year:g}/year"
    detail = {Node.Rule.STANDBY: f" {node.switch_reliability:g}", **dict.fromkeys(Node.COUNTED, f" {node.k}")}
    rule = node.rule + detail.get(Node.Rule(node.rule), "")
    return f"{node.name} [{rule}: {', '.join(map(_outline, branch.members))}]".strip()


def _record(change: Change, diagram: Diagram, before: str, after: str) -> None:
    Edit.objects.bulk_create(edits(change, diagram.asset_id, {"diagram": before}, {"diagram": after}, diagram.name))


def _check_right(change: Change, asset: Asset) -> None:
    if change.by and not change.by.may(Right.ENGINEER, asset.site_id):
        raise PermissionDenied


def _refusal(message: str) -> Rejected:
    return Rejected([Fault(0, "", message)])
