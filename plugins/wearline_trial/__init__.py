"""What tests and trials show about reliability."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline_trial import acceleration


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [acceleration.acceleration]
