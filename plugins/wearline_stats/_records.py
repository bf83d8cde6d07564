"""Statistics and spectrum of evenly sampled records of a steady random load."""

import math
from collections.abc import Sequence

import numpy as np

from wearline.sdk import Refusal, Text
from wearline_stats._numbers import rescaled
from wearline_stats.formula import Floats


class Records:
    """Worked in a unit near the largest sample, so that no square overflows; every answer is in the records' own."""

    def __init__(self, records: Sequence[Sequence[float]], interval_s: float) -> None:
        self._samples, self._unit = rescaled(np.array(records, dtype=float))
        if self._samples.min() == self._samples.max():
            raise Refusal("records", Text("are constant"))
        self.count, self.length = self._samples.shape
        self.duration_s = self.length * interval_s
        if math.isinf(self.duration_s) or math.isinf(1 / interval_s):
            raise Refusal("interval_s", Text("is too large or too small to compute with"))

        # Summed exactly, since a sample that equals the mean must count as such in a crossing.
        mean = math.fsum(self._samples.ravel().tolist()) / self._samples.size
        self._offsets = self._samples - mean
        self.mean = mean * self._unit
        self.sd = math.sqrt(np.mean(self._offsets**2)) * self._unit
        crossings = int(np.count_nonzero((self._offsets[:, :-1] < 0) & (self._offsets[:, 1:] >= 0)))
        self.crossing_rate_hz = crossings / (self.count * (self.length - 1)) / interval_s

        self.frequencies_hz = np.arange(self.length // 2 + 1) / self.duration_s
        self._variance_by_frequency = self._power(self.length) / self.length**2
        self._variance_by_frequency[1 : (self.length + 1) // 2] *= 2

    def autocorrelation(self, max_lag: int) -> list[float]:
        # Padded to twice the length or more, so that the end of a record does not wrap round to its start.
        size = 1 << (2 * self.length - 1).bit_length()
        sums = np.fft.irfft(self._power(size), size)[: min(max_lag + 1, self.length)]
        return [float(value) for value in sums / sums[0]]

    def spectral_density(self) -> list[float]:
        return [
            variance * self._unit * self.duration_s * self._unit for variance in self._variance_by_frequency.tolist()
        ]

    def dominant_frequency_hz(self) -> float:
        variances = self._variance_by_frequency[1:]
        first_of_the_largest = np.argmax(variances >= variances.max() * (1 - 1e-12))
        return float(self.frequencies_hz[1 + first_of_the_largest])

    def section_means(self) -> list[float]:
        return [mean * self._unit for mean in self._samples.mean(axis=0).tolist()]

    def section_sds(self) -> list[float]:
        return [sd * self._unit for sd in self._samples.std(axis=0, ddof=1).tolist()]

    def response_sd(self, natural_frequency_hz: float, damping_ratio: float) -> float:
        with np.errstate(all="ignore"):
            ratios = self.frequencies_hz / natural_frequency_hz
            amplitudes = np.sqrt(self._variance_by_frequency) / np.hypot(1 - ratios**2, 2 * damping_ratio * ratios)
            return float(np.hypot.reduce(amplitudes)) * self._unit

    def _power(self, size: int) -> Floats:
        return np.asarray((np.abs(np.fft.rfft(self._offsets, size)) ** 2).mean(axis=0))
