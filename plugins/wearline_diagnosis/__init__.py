"""The likeliest fault, given the signs."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline_diagnosis.bayes import bayes


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [bayes]
