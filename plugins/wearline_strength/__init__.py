"""Strength against load: fatigue, wear and heat."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_strength import fatigue, heat, interference, similarity, wear
from wearline_strength.charts import CHARTS


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        interference.interference,
        fatigue.fatigue,
        similarity.similarity,
        wear.wear,
        heat.heat,
    ]
    return illustrated(__name__, methods, CHARTS)
