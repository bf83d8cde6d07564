"""Indicators from the repair log."""

from wearline.sdk import Indicator
from wearline_life.indicators import life_law, recurrence, totals

INDICATORS = [
    Indicator(id="life.indicators", name="Availability", compute=totals.report),
    Indicator(id="life.failing-more-often", name="Is it failing more often?", compute=recurrence.trend_report),
    Indicator(id="life.like-machines", name="Failures of like machines", compute=recurrence.fleet_report),
    Indicator(id="life.law", name="Life distribution of the model", compute=life_law.report),
    Indicator(id="life.cheapest-age", name="Cheapest replacement age", compute=life_law.replacement_report),
]
