"""Two shutdowns on each site, and what replacements have cost. The worker replays the track record later."""

from datetime import date, timedelta

from wearline.accounts.models import User
from wearline.core import plant_time
from wearline.demo.wearing import QUARRY, WORKS
from wearline.outlook.shutdowns import save_shutdown
from wearline.outlook.track.upkeep import keep_up
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change


def build(person: User) -> None:
    today = plant_time.today()
    year = today.year + (today >= date(today.year, 4, 1))
    with changing(person, Change.Source.SYSTEM, "Made-up data") as change:
        for site, day in zip(Asset.objects.filter(tag__in=[QUARRY, WORKS]), (12, 20), strict=True):
            for name, month in (("Spring shutdown", 4), ("Autumn shutdown", 10)):
                starts = date(year, month, day)
                if not site.shutdowns.filter(name=name).exists():
                    save_shutdown(change, site, name, starts, starts + timedelta(days=5))
    keep_up(replays=False)
