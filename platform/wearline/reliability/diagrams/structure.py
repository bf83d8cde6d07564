"""A diagram's nodes as a tree."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from wearline.plant.models import Asset
from wearline.reliability.models import Diagram, Node


@dataclass(eq=False)
class Branch:
    node: Node
    asset: Asset | None
    """None for an asset that is no longer inside the diagram's, which may by now be another site's."""
    depth: int = 0
    members: list["Branch"] = field(default_factory=list)

    def __iter__(self) -> Iterator["Branch"]:
        """Itself, and then everything in it."""
        yield self
        for member in self.members:
            yield from member

    @property
    def is_group(self) -> bool:
        return bool(self.node.rule)

    @property
    def label(self) -> str:
        if self.node.asset_id:
            return self.asset.tag if self.asset else _("Moved away")
        return self.node.name or self.rule_in_words

    @property
    def indented(self) -> str:
        """For a list of choices."""
        return "\N{EM SPACE}" * self.depth + self.label

    @property
    def rule_in_words(self) -> str:
        counts = {"k": self.node.k, "n": len(self.members)}
        if self.node.rule == Node.Rule.K_OF_N:
            return _("%(k)s of %(n)s are needed") % counts
        if self.node.rule == Node.Rule.AT_LEAST:
            return _("VOTE: it takes %(k)s of %(n)s") % counts
        return self.node.get_rule_display()


def load(diagram: Diagram) -> Branch:
    branches = {}
    for node in diagram.nodes.select_related("asset"):
        is_inside = node.asset is not None and diagram.asset_id in (node.asset.pk, *node.asset.ancestor_ids)
        branches[node.pk] = Branch(node, node.asset if is_inside else None)
    for branch in branches.values():
        if branch.node.parent_id:
            branches[branch.node.parent_id].members.append(branch)
    top = next(branch for branch in branches.values() if branch.node.parent_id is None)
    for branch in top:
        for member in branch.members:
            member.depth = branch.depth + 1
    return top
