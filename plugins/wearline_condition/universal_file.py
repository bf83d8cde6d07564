"""Waveforms in the Universal File Format, data set 58 or 58b, as vibration analysers export them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wearline.sdk import FileFormat, Refusal, Text

_MARK = re.compile(rb"^ {0,4}-1 *\r?(?:\n|\Z)", re.MULTILINE)
_END = re.compile(rb"\s*-1 *\r?(?:\n|\Z)")
_HEAD = re.compile(rb" *58(?:[bB] +([12]) +(\d+) +11 +(\d+).*)?\s*?\n((?:.*\n){11})")
_NUMBER = re.compile(rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?")
_TIME_RESPONSE, _UNSTATED, _ACCELERATION, _IEEE = 1, (0, 1), 12, b"2"
_REALS = {2: "f4", 4: "f8"}
_UNITS = {"g": ("g", 1.0), "gs": ("g", 1.0), "ms2": ("m/s2", 1.0), "mms2": ("m/s2", 1e-3), "ins2": ("m/s2", 0.0254)}
_DIRECTIONS = {1: "X", 2: "Y", 3: "Z"}


@dataclass(frozen=True)
class _Waveform:
    name: str
    place: str
    """The node and direction."""
    cells: dict[str, str | float | None]


def read(content: bytes) -> list[dict[str, str | float | None]] | None:
    """A `waveform` entry for each acceleration against time. Spectra and other quantities are passed over."""
    if not _MARK.match(content := content.lstrip(b"\r\n")):
        return None
    try:
        found = list(_waveforms(content))
    except ValueError as error:
        raise Refusal("file", Text("a data set 58 in it is damaged ({error})", error=error)) from None
    if not found:
        raise Refusal("file", Text("it holds no record of acceleration against time (data set 58)"))
    places = defaultdict(set)
    for one in found:
        places[one.name].add(one.place)
    # A vibration point is one place and direction, so channels that share a name are never taken for one.
    return [
        {"asset": Text("{name} {place}", name=one.name, place=one.place) if len(places[one.name]) > 1 else one.name}
        | one.cells
        for one in found
    ]


def _waveforms(content: bytes) -> Iterator[_Waveform]:
    at = 0
    while opening := _MARK.search(content, at):
        if _MARK.match(content, at := opening.end()):  # Some programs write a mark too many.
            continue
        head = _HEAD.match(content, opening.end())
        start = head.end() if head else opening.end()
        is_binary = bool(head and head[1])
        closing = _END.match(content, start + int(head[3])) if head and is_binary else _MARK.search(content, start)
        if closing is None:
            raise ValueError("it is cut short")
        at = closing.end()
        if head and (found := _waveform(head, content[start : closing.start()])):
            yield found


def _waveform(head: re.Match[bytes], data: bytes) -> _Waveform | None:
    lines = [_text(line) for line in head[4].split(b"\n")]
    function, form, abscissa, ordinate = lines[5:9]
    unit, factor = _UNITS.get(
        re.sub(r"[\W_]", "", ordinate[47:].lower().replace("²", "2").replace("sec", "s")), ("", 1)
    )
    quantity = int(ordinate[:10])
    if int(function[:5]) != _TIME_RESPONSE or not (quantity == _ACCELERATION or (quantity in _UNSTATED and unit)):
        return None
    real, count, is_even = (int(form[start : start + 10]) for start in (0, 10, 20))
    step = float(form[43:56].upper().replace("D", "E")) * (1e-3 if abscissa[47:].strip() == "ms" else 1)
    if real not in _REALS or not is_even or not step > 0:
        raise Refusal("file", Text("a waveform in it is not of real samples at even steps of time"))
    samples = _samples(head, data, _REALS[real]) * factor
    if len(samples) != count:
        raise ValueError(f"it has {len(samples)} of its {count} samples")
    cells: dict[str, str | float | None] = {"entry": "waveform", "date": _stated(lines[2])}
    # The step is written to six figures, so the rate is good to five.
    cells |= {"sample_rate_hz": float(f"{1 / step:.5g}"), "acceleration_unit": unit or None}
    cells |= {"samples": Text(" ").join(map(repr, samples.tolist()))}
    place = f"{int(function[41:51])}{_DIRECTIONS.get(abs(int(function[51:55])), '')}"
    return _Waveform(_stated(function[31:41]) or _stated(lines[0]) or "", place, cells)


def _samples(head: re.Match[bytes], data: bytes, real: str) -> NDArray[np.float64]:
    if not head[1]:
        return np.array(_NUMBER.findall(data.upper().replace(b"D", b"E")), dtype=np.float64)
    if head[2] != _IEEE:
        raise Refusal("file", Text("its binary numbers are not in IEEE 754 form"))
    return np.frombuffer(data, ("<" if head[1] == b"1" else ">") + real).astype(np.float64)


def _text(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("latin-1")


def _stated(text: str) -> str | None:
    return None if text.strip().upper() in ("", "NONE") else text.strip()


UNIVERSAL_FILE = FileFormat(name=Text("Universal File Format"), suffixes=(".uff", ".unv", ".uff58"), read=read)
