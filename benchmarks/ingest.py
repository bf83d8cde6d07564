"""Taking readings in, and forecasting from a great many: `python benchmarks/ingest.py [--postgres URL]`.

It works in a folder and a database of its own, and removes both. All figures are wall-clock time.
"""

import argparse
import http.client
import json
import os
import statistics
import subprocess
import tempfile
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

from services import WEARLINE, own_database

PARTS, BATCH, BATCHES, REQUESTS = 100, 5000, 10, 500
NOW = datetime.now(UTC).replace(microsecond=0)


@contextmanager
def served():
    """Gives a function that calls the API of a new `wearline serve`, whose worker reassesses meanwhile."""
    subprocess.run([*WEARLINE, "user", "add", "robot", "--role", "admin"], check=True, capture_output=True)
    token = subprocess.check_output([*WEARLINE, "token", "robot"], text=True).strip()
    with subprocess.Popen([*WEARLINE, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            connection = http.client.HTTPConnection(urlsplit(server.stdout.readline().split()[-1]).netloc)

            def call(path, body=None):
                headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
                connection.request("POST" if body else "GET", f"/api/v1/{path}", body and json.dumps(body), headers)
                reply = connection.getresponse()
                answer = json.load(reply)
                assert reply.status == 200, answer
                return answer

            yield call
        finally:
            server.terminate()


def timed(work):
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def post_readings():
    from wearline.inspections.models import Point, Reading
    from wearline.plant.models import Change

    tags = [f"P-{number}" for number in range(PARTS)]
    times = [NOW - timedelta(seconds=back) for back in range(BATCH * BATCHES // PARTS, 0, -1)]
    rows = [{"asset": tag, "point": "wall", "date": at.isoformat(), "value": 9.0} for at in times for tag in tags]
    with served() as call:
        every = [*tags, "BASELINE", "SECONDS", "MINUTES"]
        call("assets", [{"tag": tag, "type": "wearing-part"} for tag in every])
        call("points", [{"asset": tag, "point": "wall", "unit": "mm", "limit": 6, "initial": 10} for tag in every])
        seconds, _ = timed(lambda: [call("assets/P-0/assessment") for _ in range(REQUESTS)])
        print(f"Small requests, one after another on one token: {REQUESTS / seconds:,.0f} a second")
        seconds, replies = timed(lambda: [call("readings", rows[at : at + BATCH]) for at in range(0, len(rows), BATCH)])
    assert sum(reply["added"] for reply in replies) == Reading.objects.count() == len(rows)
    print(f"POST /readings in batches of {BATCH:,}: {len(rows) / seconds:,.0f} readings a second")
    same = {"point": Point.objects.get(asset__tag="BASELINE"), "change": Change.objects.first(), "date_only": False}
    bare = (Reading(at=NOW - timedelta(seconds=back), value=9.0, **same) for back in range(len(rows)))
    seconds, _ = timed(lambda: Reading.objects.bulk_create(bare, BATCH))
    print(f"  baseline, Django's bulk_create with no HTTP and no checks: {len(rows) / seconds:,.0f} a second")


def fill(point, count, step):
    """A wall that thins from 10 to 8 mm, with noise. Made by the database itself, as only reading it is timed."""
    from django.db import connection

    from wearline.plant.models import Change

    at = f"'{NOW.isoformat()}'::timestamptz - back * interval '{step} s'"
    if connection.vendor == "sqlite":
        at = f"datetime({NOW.timestamp()} - back * {step}, 'unixepoch')"
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO inspections_reading (point_id, change_id, at, date_only, piece, inspector, note, value)"
            f" WITH RECURSIVE steps (back) AS (SELECT {count} UNION ALL SELECT back - 1 FROM steps WHERE back > 1)"
            f" SELECT {point.pk}, {Change.objects.first().pk}, {at}, false, '', '', '',"
            f" 8 + 2.0 * back / {count} + (back % 101 * 37 % 101 - 50) / 1000.0 FROM steps"
        )


def forecast(tag, count, step):
    from wearline.assessments.display.point_charts import PartHistory
    from wearline.assessments.engine.worker import assess_stale
    from wearline.assessments.models import Assessment
    from wearline.inspections.models import Point
    from wearline.plant.changes.stale import mark_stale

    point = Point.objects.get(asset__tag=tag)
    assess_stale()
    fill(point, count, step)

    def reassess():
        mark_stale([point.asset_id])
        return assess_stale()

    runs = [timed(reassess)[0] for _ in range(5)]
    left = Assessment.objects.current().get(asset=point.asset_id).as_json(NOW)["residual_life_p50"] * 365.25
    print(f"{count:,} readings, one every {step} s:")
    print(f"  loaded, forecast and stored: {statistics.median(runs):.2f} s (the first of five: {runs[0]:.2f} s)")
    print(f"  median life left: {left:.1f} days (true: {count * step / 86_400:.1f})")
    print(f"  loaded for a chart: {timed(lambda: PartHistory.of(point.asset))[0]:.2f} s")
    seconds, _ = timed(lambda: list(point.readings.values_list("at", "value")))
    print(f"  baseline, only loading every reading: {seconds:.2f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", metavar="URL", help="a server on which to create a database; default SQLite")
    parser.add_argument("--readings", type=int, default=1_000_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as home, own_database(options.postgres) as url:
        for name in [name for name in os.environ if name.startswith("WEARLINE_")]:
            del os.environ[name]
        os.environ.update(WEARLINE_HOME=home, WEARLINE_DATABASE_URL=url)
        from wearline.config import boot

        boot.start_django()
        post_readings()
        forecast("SECONDS", options.readings, 1)
        forecast("MINUTES", options.readings, 60)


if __name__ == "__main__":
    main()
