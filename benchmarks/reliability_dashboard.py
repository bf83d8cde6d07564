"""Time the Reliability dashboard on a large plant, beside working out one year's figures from the records.

    python benchmarks/reliability_dashboard.py [PARTS]

It fills the database that WEARLINE_DATABASE_URL or WEARLINE_HOME names, so give it an empty one. The parts are not
assessed: the dashboard reads only totals of assessments, whose size does not depend on the number of parts.
"""

import random
import sys
import time
from datetime import timedelta
from decimal import Decimal

from wearline.config import boot

PARTS_PER_MACHINE, SITES, AREAS, YEARS, REQUESTS = 5, 4, 100, 5, 30


def build(parts: int) -> None:
    from django.db.models import F
    from django.utils import timezone

    from wearline.plant.assets import AssetRow, save_assets
    from wearline.plant.changes.writing import changing
    from wearline.plant.models import Asset, Change, StaleMark
    from wearline.repairs.models import Repair

    chance, now, machines = random.Random(1), timezone.now(), parts // PARTS_PER_MACHINE
    dated = {"in_service": (now - timedelta(days=366 * YEARS)).date()}
    rows = [AssetRow(f"S{n}", {}) for n in range(SITES)]
    rows += [AssetRow(f"A{n}", {"parent": f"S{n % SITES}"}) for n in range(AREAS)]
    rows += [AssetRow(f"M{n}", {"parent": f"A{n % AREAS}", **dated}) for n in range(machines)]
    rows += [AssetRow(f"P{n}", {"parent": f"M{n % machines}", "type": "wearing-part", **dated}) for n in range(parts)]
    with changing(None, Change.Source.COMMAND) as change:
        save_assets(change, rows)
        repairs = []
        for pk in Asset.objects.parts().values_list("pk", flat=True):
            start = now - timedelta(days=chance.uniform(2, 365 * YEARS))
            times = {"start": start, "end": start + timedelta(hours=chance.uniform(1, 24)), "start_date_only": False}
            words = {"kind": chance.choice(["failure", "planned"]), "failure_mode": f"Mode {chance.randrange(20)}"}
            repairs.append(Repair(change=change, asset_id=pk, cost=Decimal(chance.randrange(9000)), **times, **words))
        Repair.objects.bulk_create(repairs, 2000)
    StaleMark.objects.update(cleared=F("raised"))


def analyse() -> None:
    from django.db import connection

    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def measure() -> None:
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from wearline.core import plant_time
    from wearline.people.managing import add_user
    from wearline.plant.models import Asset
    from wearline.reliability.observations import watch
    from wearline.reliability.periods import Period

    client = Client(headers={"host": "localhost"})
    client.force_login(add_user("reader", "viewer"))
    for query in ("", "?within=S0", "?within=A0", "?type=wearing-part"):
        with CaptureQueriesContext(connection) as queries:
            assert b"Month by month" in client.get(f"/reliability/{query}").content
        count, times = len(queries), []
        for _request in range(REQUESTS):
            began = time.perf_counter()
            client.get(f"/reliability/{query}")
            times.append(1000 * (time.perf_counter() - began))
        times.sort()
        median, p95 = times[REQUESTS // 2], times[int(0.95 * REQUESTS)]
        print(f"/reliability/{query:20} median {median:4.0f} ms, p95 {p95:4.0f} ms, {count} queries")
    began, year = time.perf_counter(), Period.of_days(plant_time.today() - timedelta(days=365), plant_time.today())
    for one in watch(list(Asset.objects.filter(monthly_totals__standing="machine")), year):
        one.hours_until(one.end)
    print(f"Baseline, the machines' hours from the records: {1000 * (time.perf_counter() - began):.0f} ms")


def main() -> None:
    boot.start_django()
    boot.migrate()
    from wearline.plant.models import Asset
    from wearline.reliability.dashboard import posting

    if Asset.objects.exists():
        sys.exit("This database is not empty.")
    build(int(sys.argv[1]) if sys.argv[1:] else 100_000)
    analyse()
    began = time.perf_counter()
    posting.catch_up()
    print(f"Posting {Asset.objects.count():,} assets from scratch: {time.perf_counter() - began:.0f} s", flush=True)
    analyse()
    measure()


if __name__ == "__main__":
    main()
