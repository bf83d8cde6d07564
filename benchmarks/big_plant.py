"""Builds a made-up plant of so many parts in the configured database: `python benchmarks/big_plant.py PARTS`.

Ten sites; machines of ten parts; models of fifty; ten readings a part; half of the parts age by an hour meter;
one failure for every five parts.
"""

import random
import sys
from datetime import datetime, time, timedelta

from wearline.config import boot

SITES, PER_MACHINE, PER_MODEL, READINGS, PER_CHANGE = 10, 10, 50, 10, 5000
NEW_MM, LIMIT_MM, AGE_DAYS = 10.0, 6.0, 2000


def build(parts):
    from wearline.demo.sketch import Sketch
    from wearline.plant.changes.writing import changing
    from wearline.plant.models import Change

    for first in range(0, parts, PER_CHANGE):
        sketch = Sketch(random.Random(first))
        for site in range(SITES):
            sketch.asset(f"SITE-{site}", f"Site {site}", "")
        for number in range(first, min(first + PER_CHANGE, parts)):
            add_part(sketch, number, f"SITE-{number * SITES // parts}")
        with changing(None, Change.Source.COMMAND) as change:
            sketch.store(change)


def add_part(sketch, number, site):
    from wearline.demo.sketch import ago
    from wearline.plant.meters import MeterRow
    from wearline.repairs.log import RepairRow

    machine, tag, by_hours = f"M-{number // PER_MACHINE}", f"P-{number}", number // PER_MODEL % 2
    if number % PER_MACHINE == 0:
        sketch.asset(machine, "Machine", site, AGE_DAYS)
        if by_hours:
            sketch.meters += [MeterRow(machine, "h", ago(days), (AGE_DAYS - days) * 12) for days in (1200, 400, 5)]
    details = {"model": f"Model {number // PER_MODEL}", "age_by": "h" if by_hours else "", "criticality": "medium"}
    sketch.asset(tag, "Liner", machine, AGE_DAYS, type="wearing-part", **details)
    sketch.point(tag, "wall", "mm", limit=LIMIT_MM, initial=NEW_MM, shape="steady")
    per_day = (NEW_MM - LIMIT_MM) / (AGE_DAYS * sketch.chance.lognormvariate(0.75, 0.3))
    days = range(10, AGE_DAYS, AGE_DAYS // READINGS)
    sketch.measure(tag, "wall", days, lambda back: NEW_MM - per_day * (AGE_DAYS - back), 0.05)
    if number % 5 == 0:
        start = datetime.combine(ago(sketch.chance.randrange(2, AGE_DAYS)), time(8))
        sketch.repairs.append(RepairRow(tag, "failure", start, start + timedelta(hours=5), failure_mode="Vibration"))


if __name__ == "__main__":
    boot.start_django()
    boot.migrate()
    build(int(sys.argv[1]))
