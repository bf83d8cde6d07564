"""An assessment as JSON: how it leaves a plugin's process, and how it is stored."""

from functools import cache

import numpy as np
from pydantic import TypeAdapter
from pydantic_core import to_json

from wearline.sdk._assessment import Assessment

MAX_BYTES = 1_000_000


def encode(assessment: object) -> str:
    if not isinstance(assessment, Assessment):
        raise TypeError(f"expected an Assessment, got {type(assessment).__name__}")
    # JSON has no infinity, and an open-ended life needs one.
    text = to_json(assessment, inf_nan_mode="strings", fallback=_from_numpy)
    if len(text) > MAX_BYTES:
        raise ValueError(f"the assessment takes {len(text):,} bytes; the limit is {MAX_BYTES:,}")
    if b"\\u0000" in text:
        raise ValueError("the assessment holds a NUL character")
    return text.decode()


def decode(text: str) -> Assessment:
    """Raises ValueError for anything but a well-formed assessment."""
    return _adapter().validate_json(text)


@cache
def _adapter() -> TypeAdapter[Assessment]:
    return TypeAdapter(Assessment)


def _from_numpy(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"an assessment cannot hold a {type(value).__name__}")
