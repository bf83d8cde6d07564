"""An assessment as JSON: how it leaves a plugin's process, and how it is stored."""

from functools import cache

import numpy as np
from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from wearline.sdk._assessment import Assessment
from wearline.sdk._wording import reworded, wording_of_fields

MAX_BYTES = 1_000_000
_JUDGED, _SHOWN = ("forecasts", "alarms", "warnings"), ("summary", "checks", "steps", "tables", "charts")
_WORDING = ',"wording":'
"""The last key, after all the English. It holds two lines: the wording of `_JUDGED`, and that of `_SHOWN`."""


def encode(assessment: object) -> str:
    if not isinstance(assessment, Assessment):
        raise TypeError(f"expected an Assessment, got {type(assessment).__name__}")
    # JSON has no infinity, and an open-ended life needs one.
    text = to_json(assessment, inf_nan_mode="strings", fallback=_from_numpy)
    if len(text) > MAX_BYTES:
        raise ValueError(f"the assessment takes {len(text):,} bytes; the limit is {MAX_BYTES:,}")
    judged, shown = (to_json(wording_of_fields(assessment, names)) for names in (_JUDGED, _SHOWN))
    if len(judged) + len(shown) <= 4 * MAX_BYTES:
        text = b"%s%s[%s,\n%s]}" % (text[:-1], _WORDING.encode(), judged, shown)
    if b"\\u0000" in text:
        raise ValueError("the assessment holds a NUL character")
    return text.decode()


def decode(text: str, *, to_show: bool = True) -> Assessment:
    """Raises ValueError for anything but a well-formed assessment. What is only shown may be left in English."""
    english, is_worded, wording = text.partition(_WORDING)
    assessment = _adapter().validate_json(english + "}" if is_worded else text)
    if is_worded:
        judged, shown = wording[1:-2].split(",\n")
        reworded(assessment, from_json(judged))
        reworded(assessment, to_show and from_json(shown))
    return assessment


@cache
def _adapter() -> TypeAdapter[Assessment]:
    return TypeAdapter(Assessment)


def _from_numpy(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"an assessment cannot hold a {type(value).__name__}")
