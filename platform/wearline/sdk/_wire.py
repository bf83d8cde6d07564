"""An assessment as JSON: how it leaves a plugin's process, and how it is stored."""

from pydantic import ConfigDict, TypeAdapter

from wearline.sdk._assessment import Assessment

MAX_BYTES = 1_000_000

# JSON has no infinity, and an open-ended life needs one. The wrapping tuple carries the config.
_ADAPTER = TypeAdapter(tuple[Assessment], config=ConfigDict(ser_json_inf_nan="strings", defer_build=True))


def encode(assessment: object) -> str:
    """Raises TypeError or ValueError for anything but a well-formed assessment of a sane size."""
    if not isinstance(assessment, Assessment):
        raise TypeError(f"expected an Assessment, got {type(assessment).__name__}")
    text = _ADAPTER.dump_json((assessment,), warnings="error")[1:-1]
    if len(text) > MAX_BYTES:
        raise ValueError(f"the assessment takes {len(text):,} bytes; the limit is {MAX_BYTES:,}")
    if b"\\u0000" in text:
        raise ValueError("the assessment holds a NUL character")
    return text.decode()


def decode(text: str) -> Assessment:
    return _ADAPTER.validate_json(f"[{text}]")[0]
