"""The shared maths, for the plugins that ship with Wearline. They are released together, so this may change."""

from wearline.maths import goodman, least_squares, power_law, years

__all__ = ["goodman", "least_squares", "power_law", "years"]
