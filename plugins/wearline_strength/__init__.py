"""Strength against load."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline_strength import fatigue, heat, interference, similarity, wear


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [interference.interference, fatigue.fatigue, similarity.similarity, wear.wear, heat.heat]
