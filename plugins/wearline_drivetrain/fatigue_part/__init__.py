"""The part type `fatigue-part`, with a module for each kind of evidence on its loads."""

from wearline_drivetrain.fatigue_part.part_type import FatiguePart

__all__ = ["FatiguePart"]
