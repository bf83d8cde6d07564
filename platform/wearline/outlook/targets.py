"""What the outlook looks ahead to: a shutdown, or any day."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

from wearline.core import plant_time
from wearline.plant.models import Asset, Shutdown

USUAL_BACKTEST = timedelta(days=90)
USUAL_GAP = timedelta(days=365)
"""Until the next chance to do the work, where no later shutdown is entered."""


@dataclass(frozen=True)
class Target:
    day: date
    next_stop: date
    site: Asset | None = None
    shutdown: Shutdown | None = None
    next_shutdown: Shutdown | None = None

    @classmethod
    def on(cls, day: date, site: Asset | None = None) -> Self:
        return cls(day, day + USUAL_GAP, site)

    @classmethod
    def at(cls, shutdown: Shutdown) -> Self:
        later = Shutdown.objects.filter(site=shutdown.site_id, starts__gt=shutdown.ends).first()
        return cls(
            shutdown.starts, later.starts if later else shutdown.ends + USUAL_GAP, shutdown.site, shutdown, later
        )

    @property
    def has_begun(self) -> bool:
        return self.day <= plant_time.today()

    @property
    def chance_day(self) -> date:
        return max(self.day, plant_time.today() + timedelta(days=1))
