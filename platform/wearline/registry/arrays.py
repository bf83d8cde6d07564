"""Named arrays as bytes, for storing what siblings teach: a line of JSON, then the numbers, little-endian."""

import json
import math

import numpy as np

from wearline.sdk._history import Arrays


def pack(named: Arrays) -> bytes:
    if not named:
        return b""
    arrays = {name: np.asarray(one, "<f4" if one.dtype == np.float32 else "<f8") for name, one in named.items()}
    header = json.dumps([(name, one.dtype.str, one.shape) for name, one in arrays.items()], separators=(",", ":"))
    return b"".join([header.encode(), b"\n", *(one.tobytes() for one in arrays.values())])


def unpack(packed: bytes) -> Arrays:
    if not packed:
        return {}
    offset = packed.index(b"\n") + 1
    named = {}
    for name, dtype, shape in json.loads(packed[:offset]):
        named[name] = np.frombuffer(packed, dtype, math.prod(shape), offset).reshape(shape)
        offset += named[name].nbytes
    return named
