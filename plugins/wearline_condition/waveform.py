"""Signal processing of one acceleration record."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_LEAST_FLOOR = 0.001
"""As a share of the record's RMS. Without it, rounding error in a clean signal would score as a defect."""


def quick_length(count: int) -> int:
    """How many samples of a record to keep. A long one with a large prime factor is slow to transform."""
    if count <= 100_000:
        return count
    odd_parts: list[int] = [3**threes * 5**fives for threes in range(7) for fives in range(4)]
    return max(odd << ((count // odd).bit_length() - 1) for odd in odd_parts)


@dataclass(frozen=True)
class Envelope:
    """An envelope spectrum. Amplitudes and floor are in multiples of `scale` m/s²."""

    frequencies_hz: Array
    amplitudes: Array
    floor: float
    scale: float

    def peak_near(self, frequency_hz: float, tolerance: float) -> float:
        """The highest amplitude within the tolerance, or within one bin if that is wider."""
        reach = max(tolerance * frequency_hz, self.frequencies_hz[0])
        return float(self.amplitudes[np.abs(self.frequencies_hz - frequency_hz) <= reach].max())


class Waveform:
    """A record less its mean. It is held scaled to about 1, so that no power of it overflows or vanishes."""

    def __init__(self, samples: Sequence[float], rate_hz: float) -> None:
        raw = np.asarray(samples, dtype=float)
        self._scale = float(np.abs(raw).max())
        self._signal = raw / self._scale
        self._signal -= self._signal.mean()
        self._count = len(raw)
        self.rate_hz = rate_hz
        self.seconds = self._count / rate_hz

        squares = self._signal**2
        self._rms = math.sqrt(squares.mean())
        peak = math.sqrt(squares.max())
        self.rms = self._rms * self._scale
        self.peak = peak * self._scale
        self.crest_factor = peak / self._rms
        self.kurtosis = float((squares**2).mean()) / self._rms**4

    @cached_property
    def _window(self) -> Array:
        return 0.5 - 0.5 * np.cos(2 * np.pi * np.arange(self._count) / self._count)

    @cached_property
    def _frequencies(self) -> Array:
        return np.arange(self._count // 2 + 1, dtype=float) * self.rate_hz / self._count

    def _bins(self, low_hz: float, high_hz: float) -> slice:
        return slice(np.searchsorted(self._frequencies, low_hz), np.searchsorted(self._frequencies, high_hz, "right"))

    def velocity_mm_s(self, low_hz: float, high_hz: float) -> float:
        """The RMS velocity in a band, integrated bin by bin: a running sum in time would drift."""
        band = self._bins(low_hz, high_hz)
        speeds = np.abs(np.fft.rfft(self._window * self._signal)[band]) / (2 * np.pi * self._frequencies[band])
        return 1000 * math.sqrt(2 * (speeds @ speeds) / (self._count * (self._window @ self._window))) * self._scale

    def envelope(self, low_hz: float, high_hz: float, top_hz: float) -> Envelope:
        """The spectrum, from the first bin up to `top_hz`, of the envelope of what lies in a band."""
        band = self._bins(low_hz, high_hz)
        analytic = np.zeros(self._count, dtype=complex)
        analytic[band] = 2 * np.fft.rfft(self._signal)[band]
        outline = np.abs(np.fft.ifft(analytic))
        shown = slice(1, self._bins(0, top_hz).stop)
        amplitudes = 2 * np.abs(np.fft.rfft(self._window * (outline - outline.mean()))[shown]) / self._window.sum()
        floor = max(float(np.median(amplitudes)), _LEAST_FLOOR * self._rms)
        return Envelope(self._frequencies[shown], amplitudes, floor, self._scale)
