"""The trend forecaster: `prepare` the readings, `learn` from siblings, then `forecast`. See docs/forecast.md."""

from wearline.maths.trend.lives import Lives, forecast
from wearline.maths.trend.readings import Paths, Readings, prepare
from wearline.maths.trend.remarks import remarks
from wearline.maths.trend.shapes import SHAPE_NAMES
from wearline.maths.trend.siblings import Lessons, learn

__all__ = ["SHAPE_NAMES", "Lessons", "Lives", "Paths", "Readings", "forecast", "learn", "prepare", "remarks"]
