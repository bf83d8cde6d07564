"""The elevation of a horizontal vessel, as a PNG image."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

PLACES = {"top": (46.0, 31.0), "inlet": (27.0, 36.0), "outlet": (65.0, 36.0), "bottom": (46.0, 66.0)}

_WIDTH, _HEIGHT = 900, 360
_FITTINGS = [(220, 70, 20, 20), (220, 46, 32, 4), (640, 70, 20, 20), (640, 46, 32, 4), (520, 282, 12, 22)]
_SADDLES = [(270, 292, 36, 32), (630, 292, 36, 32)]


def png() -> bytes:
    down, across = np.mgrid[:_HEIGHT, :_WIDTH].astype(float)

    def box(x: int, y: int, half_width: int, half_height: int) -> NDArray[np.float64]:
        return np.asarray(np.maximum(abs(across - x) - half_width, abs(down - y) - half_height))

    # Each shape is its distance from its outline, negative inside.
    body = np.hypot(1.4 * np.maximum(abs(across - 450) - 310, 0), down - 175) - 85
    shade = np.full(body.shape, 255.0)
    for shape in [*(box(*one) for one in _FITTINGS + _SADDLES), body, box(450, 175, 310, 85)]:
        shade = np.where(shape < 0, 240, shade)
        shade += (70 - shade) * np.clip(1.6 - abs(shape), 0, 1)
    rows = np.pad(shade.astype(np.uint8), ((0, 0), (1, 0)))  # A row starts with its filter: none.
    header = struct.pack(">IIBBBBB", _WIDTH, _HEIGHT, 8, 0, 0, 0, 0)
    chunks = [(b"IHDR", header), (b"IDAT", zlib.compress(rows.tobytes())), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(_chunk(*chunk) for chunk in chunks)


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
