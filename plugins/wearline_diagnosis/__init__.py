"""Diagnosis: the likeliest fault, given the signs."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_diagnosis.bayes import bayes
from wearline_diagnosis.charts import CHARTS


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [bayes]
    return illustrated(__name__, methods, CHARTS)
