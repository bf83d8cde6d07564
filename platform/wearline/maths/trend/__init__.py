"""The trend forecaster: `prepare` the readings, `learn` from siblings, then `forecast`. See docs/forecast.md."""

from wearline.maths.trend.learning import Outcomes, learn, learn_from_lists
from wearline.maths.trend.lives import Lives, forecast
from wearline.maths.trend.readings import Paths, Readings, prepare
from wearline.maths.trend.siblings import Lessons

REVISION = 3
"""Raise this with new weights or a new layout of lessons: stored lessons are then passed over, and parts reassessed."""

__all__ = [
    "REVISION",
    "Lessons",
    "Lives",
    "Outcomes",
    "Paths",
    "Readings",
    "forecast",
    "learn",
    "learn_from_lists",
    "prepare",
]
