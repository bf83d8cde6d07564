"""Named arrays as bytes, for storing what siblings teach: a line of JSON, then the numbers, little-endian."""

import json
import math
from functools import lru_cache

import numpy as np

from wearline.sdk._history import Arrays

PackedSiblings = tuple[bytes, bytes]
"""What a group shares, and one life's own term."""

_Layout = tuple[tuple[str, str, tuple[int, ...]], ...]


def pack(named: Arrays) -> bytes:
    if not named:
        return b""
    arrays = {name: np.asarray(one, "<f4" if one.dtype == np.float32 else "<f8") for name, one in named.items()}
    header = _header(tuple((name, one.dtype.str, one.shape) for name, one in arrays.items()))
    return b"".join([header, *(one.tobytes() for one in arrays.values())])


def unpack(packed: bytes) -> Arrays:
    if not packed:
        return {}
    offset = packed.index(b"\n") + 1
    named = {}
    for name, dtype, shape in _layout(packed[:offset]):
        named[name] = np.frombuffer(packed, dtype, math.prod(shape), offset).reshape(shape)
        offset += named[name].nbytes
    return named


# A group's members all have the same header.
@lru_cache
def _header(layout: _Layout) -> bytes:
    return json.dumps(layout, separators=(",", ":")).encode() + b"\n"


@lru_cache
def _layout(header: bytes) -> _Layout:
    return tuple((name, dtype, tuple(shape)) for name, dtype, shape in json.loads(header))
