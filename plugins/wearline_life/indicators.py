"""Indicators from the repair log."""

from wearline.sdk import Indicator

INDICATORS: list[Indicator] = []
