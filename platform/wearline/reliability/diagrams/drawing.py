"""Laying a diagram out, in whole pixels. The template turns the shapes into SVG."""

from dataclasses import dataclass, field

from wearline.reliability.diagrams.structure import Branch
from wearline.reliability.models import Diagram, Node

WIDTH, HEIGHT = 164, 48
_GAP, _PAD, _TITLE = 20, 16, 26
_GATE, _COLUMN = 36, 252


@dataclass(frozen=True)
class Shape:
    """Placed by its top left corner."""

    branch: Branch
    x: int
    y: int
    width: int = WIDTH
    height: int = HEIGHT


@dataclass
class Drawing:
    width: int = 0
    height: int = 0
    boxes: list[Shape] = field(default_factory=list)
    frames: list[Shape] = field(default_factory=list)
    gates: list[Shape] = field(default_factory=list)
    wires: list[str] = field(default_factory=list)


def draw(diagram: Diagram, top: Branch) -> Drawing:
    drawing = Drawing()
    if diagram.kind == Diagram.Kind.TREE:
        rows = _tree(drawing, top, 2, 2)
        drawing.width = 4 + WIDTH + _COLUMN * max(branch.depth for branch in top)
        drawing.height = 4 + rows * (HEIGHT + _GAP // 2)
    else:
        width, height = _size(top)
        middle = _blocks(drawing, top, _GAP, 2)
        drawing.wires += [f"M0 {middle}H{_GAP}", f"M{_GAP + width} {middle}h{_GAP}"]
        drawing.width, drawing.height = width + 2 * _GAP, height + 4
    return drawing


def _size(branch: Branch) -> tuple[int, int]:
    if not branch.members:
        return WIDTH, HEIGHT
    widths, heights = zip(*map(_size, branch.members), strict=True)
    if branch.node.rule == Node.Rule.SERIES:
        return sum(widths) + _GAP * (len(widths) - 1) + 2 * _PAD, max(heights) + 2 * _TITLE
    return max(widths) + 4 * _PAD, sum(heights) + _GAP // 2 * (len(heights) - 1) + 2 * _TITLE


def _blocks(drawing: Drawing, branch: Branch, x: int, y: int) -> int:
    """From left to right, with alternatives above each other. Gives the height at which the wire enters and leaves."""
    width, height = _size(branch)
    middle = y + height // 2
    if not branch.members:
        drawing.boxes.append(Shape(branch, x, y))
        return middle
    drawing.frames.append(Shape(branch, x, y, width, height))
    if branch.node.rule == Node.Rule.SERIES:
        reached, left = x, x + _PAD
        for member in branch.members:
            across, down = _size(member)
            _blocks(drawing, member, left, middle - down // 2)
            drawing.wires.append(f"M{reached} {middle}H{left}")
            reached, left = left + across, left + across + _GAP
        drawing.wires.append(f"M{reached} {middle}H{x + width}")
        return middle
    top = y + _TITLE
    for member in branch.members:
        across, down = _size(member)
        left = x + (width - across) // 2
        level = _blocks(drawing, member, left, top)
        drawing.wires.append(
            f"M{x} {middle}h{_PAD}V{level}H{left}M{x + width} {middle}h-{_PAD}V{level}H{left + across}"
        )
        top += down + _GAP // 2
    return middle


def _tree(drawing: Drawing, branch: Branch, x: int, y: int) -> int:
    """The top event on the left and its causes to the right, so that a large tree grows downwards. Gives its rows."""
    drawing.boxes.append(Shape(branch, x, y))
    if not branch.members:
        return 1
    middle, gate = y + HEIGHT // 2, x + WIDTH + _PAD
    drawing.gates.append(Shape(branch, gate, middle - _GATE // 2, _GATE, _GATE))
    drawing.wires.append(f"M{x + WIDTH} {middle}H{gate}")
    rows = 0
    for member in branch.members:
        top = y + rows * (HEIGHT + _GAP // 2)
        drawing.wires.append(f"M{gate + _GATE // 2} {middle}H{x + _COLUMN - _PAD}V{top + HEIGHT // 2}H{x + _COLUMN}")
        rows += _tree(drawing, member, x + _COLUMN, top)
    return rows
