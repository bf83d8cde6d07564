"""How forecasts turned out, in counts that can be added across sites and models."""

import statistics
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from wearline import sdk
from wearline.maths import binomial
from wearline.outlook.models import ServiceInterval

ENOUGH_LIVES = 10
"""With fewer that ran to their end, no verdict is given."""
DOUBT = 0.1
"""A share is called wrong if chance alone would make it so bad less often than this."""

_ZONES = len(sdk.PROBABILITIES) + 1
_BEFORE_BAND = sdk.PROBABILITIES.index(0.1) + 1
_BEFORE_BAND_END = sdk.PROBABILITIES.index(0.9) + 1


@dataclass
class Score:
    worn_out: int = 0
    censored: int = 0
    scored: int = 0
    """Of `worn_out`, those with a forecast that gave a band."""
    ended_in: list[int] = field(default_factory=lambda: [0] * _ZONES)
    """Forecasts of worn-out service intervals, by the number of their quantiles that the service interval outlasted."""
    removed_in: list[int] = field(default_factory=lambda: [0] * _ZONES)
    """The same for censored service intervals, which would have outlasted at least so many."""
    single: int = 0
    """Worn-out service intervals whose forecasts gave one figure."""
    single_short: int = 0
    warning_days: dict[str, int] = field(default_factory=dict)
    """How many worn-out service intervals had each length of warning."""

    def count(self, interval: ServiceInterval) -> None:
        zones = [backtest["outlived"] for backtest in interval.backtests if backtest["outlived"] is not None]
        for zone in zones:
            (self.ended_in if interval.is_worn_out else self.removed_in)[zone] += 1
        if not interval.is_worn_out:
            self.censored += 1
            return
        self.worn_out += 1
        self.scored += bool(zones)
        if not zones and any(backtest["was_short"] is not None for backtest in interval.backtests):
            self.single += 1
            self.single_short += interval.was_early
        if interval.warning_days is not None:
            days = str(interval.warning_days)
            self.warning_days[days] = self.warning_days.get(days, 0) + 1

    def as_stored(self) -> dict[str, Any]:
        return {one.name: getattr(self, one.name) for one in fields(self)}

    @classmethod
    def total(cls, stored: Iterable[dict[str, Any]]) -> "Score":
        rows, whole = list(stored), cls()
        for name in ("worn_out", "censored", "scored", "single", "single_short"):
            setattr(whole, name, sum(row[name] for row in rows))
        for name in ("ended_in", "removed_in") if rows else ():
            setattr(whole, name, [sum(zone) for zone in zip(*(row[name] for row in rows), strict=True)])
        for row in rows:
            for days, count in row["warning_days"].items():
                whole.warning_days[days] = whole.warning_days.get(days, 0) + count
        return whole

    @property
    def forecasts(self) -> int:
        return sum(self.ended_in) + sum(self.removed_in)

    @cached_property
    def ended_by(self) -> list[float | None]:
        """The share that ended before each of `sdk.PROBABILITIES`, by the life-table method.

        A censored forecast is at risk for half of its last zone. None from where all that were left are censored.
        """
        shares: list[float | None] = []
        left, lasting = self.forecasts, 1.0
        for ended, removed in zip(self.ended_in[:-1], self.removed_in, strict=False):
            if left:
                lasting *= 1 - ended / (left - removed / 2)
            shares.append(1 - lasting if self.scored and (left or not lasting) else None)
            left -= ended + removed
        return shares

    @property
    def early(self) -> float | None:
        """The share that ended before the 10 % life."""
        return self.ended_by[_BEFORE_BAND - 1]

    @property
    def inside(self) -> float | None:
        """The share that ended between the 10 % and the 90 % life."""
        by_end = self.ended_by[_BEFORE_BAND_END - 1]
        return None if by_end is None or self.early is None else by_end - self.early

    @property
    def median_warning(self) -> int | None:
        days = [int(days) for days, count in self.warning_days.items() for _interval in range(count)]
        return statistics.median_low(days) if days else None

    @property
    def unwarned(self) -> int:
        return self.warning_days.get("0", 0)

    @property
    def verdict(self) -> str:
        """`bold`, `few`, `narrow`, `cautious` or `sound`. Even a few lives can show that forecasts are too bold."""
        if self._is_over(self.early, 0.1, self.scored) or self._is_over(self._single_share, 0.1, self.single):
            return "bold"
        if self.scored < ENOUGH_LIVES:
            return "sound" if self.single >= ENOUGH_LIVES else "few"
        if self.inside is None or self.early is None:
            return "few"
        if self._is_over(1 - self.inside - self.early, 0.1, self.scored):
            return "cautious"
        return "narrow" if self._is_over(1 - self.inside, 0.2, self.scored) else "sound"

    @property
    def _single_share(self) -> float | None:
        return self.single_short / self.single if self.single else None

    @staticmethod
    def _is_over(share: float | None, promised: float, lives: int) -> bool:
        """A binomial test on lives, not forecasts: those of one life stand or fall together."""
        misses = round((share or 0) * lives)
        return misses > 1 and binomial.more_than(misses - 1, lives, promised) < DOUBT
