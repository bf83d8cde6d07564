"""A whole plant on PostgreSQL: `python benchmarks/plant.py postgres://USER@HOST/postgres [--parts N]`.

It makes databases of its own on that server and drops them, and starts its own Redis and `wearline worker`s.
"""

import argparse
import os
import shutil
import signal
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import psycopg
from big_plant import LIMIT_MM, NEW_MM, PER_MODEL, READINGS
from services import WEARLINE, own_database, running

from wearline.config import boot

PAGES = [
    *("/", "/assets/", "/assets/?q=p-123", "/assets/?status=plan", "/tag/SITE-3", "/tag/M-77", "/tag/P-777"),
    *("/outlook/", "/reliability/", "/track-record/", "/work/", "/repairs/", "/spares/", "/rounds/", "/conclusions/"),
]


def peak_mb(leader):
    """The most that any process of the leader's session has held."""
    peaks = [0]
    for status in Path("/proc").glob("[0-9]*/status"):
        fields = dict(line.split(":", 1) for line in status.read_text().splitlines()) if status.exists() else {}
        if "VmHWM" in fields and int(fields["NSsid"].split()[-1]) == leader.pid:
            peaks.append(int(fields["VmHWM"].split()[0]) / 1024)
    return max(peaks)


def wait_until_fresh(seconds=0.25, **which):
    from wearline.plant.models import SiblingMark, StaleMark
    from wearline.plant.models.marks import STALE

    while (not which and SiblingMark.objects.filter(STALE).exists()) or StaleMark.objects.filter(
        STALE, **which
    ).exists():
        time.sleep(seconds)


def floor(url, parts):
    """Reading the rows out with COPY, then the bare forecaster on them."""
    from wearline.maths import trend
    from wearline.sdk import PROBABILITIES

    start = time.perf_counter()
    with psycopg.connect(url) as connection, connection.cursor() as cursor:
        for table in ("plant_asset", "inspections_point", "inspections_reading"):
            with cursor.copy(f"COPY {table} TO STDOUT") as copy:
                for _block in copy:
                    pass
        copying = time.perf_counter() - start
        values = cursor.execute("SELECT value FROM inspections_reading ORDER BY point_id, at").fetchall()
    series, ages = np.array(values).reshape(parts, READINGS).tolist(), list(range(190, 2000, 200))
    start = time.perf_counter()
    paths = trend.prepare([trend.Readings(ages, one, LIMIT_MM, NEW_MM, "steady") for one in series])
    running = trend.Outcomes(np.zeros(parts, bool), np.zeros(parts, bool), paths.age)
    lessons = trend.learn(paths, np.arange(parts) // PER_MODEL, running)
    trend.forecast(paths, np.array(PROBABILITIES), lessons)
    return copying, time.perf_counter() - start


def reassessment():
    from wearline.assessments.engine.whole_plant import mark_everything

    start = time.perf_counter()
    mark_everything()
    wait_until_fresh()
    return time.perf_counter() - start


def save_reading(number):
    from wearline.core import plant_time
    from wearline.inspections.readings import ReadingRow, record_readings
    from wearline.plant.changes.writing import changing
    from wearline.plant.models import Change

    start = time.perf_counter()
    with changing(None, Change.Source.FORM) as change:
        record_readings(change, [ReadingRow(f"P-{number}", "wall", plant_time.today(), 7.5)])
    return time.perf_counter() - start


def saving_without(redis):
    """The slowest of twenty saves while the broker hangs, which is worse than its being gone."""
    redis.send_signal(signal.SIGSTOP)
    try:
        return max(map(save_reading, range(100, 120)))
    finally:
        redis.send_signal(signal.SIGCONT)


def delays(numbers, *, while_busy=False):
    """From saving a reading to its part's fresh assessment."""
    from wearline.plant.models import StaleMark
    from wearline.plant.models.marks import STALE

    found = []
    for number in numbers:
        if while_busy and found and not StaleMark.objects.filter(STALE).exists():
            break
        start = time.perf_counter()
        save_reading(number)
        wait_until_fresh(0.02, asset__tag=f"P-{number}")
        found.append(time.perf_counter() - start)
        time.sleep(0.3)
    return found


def bytes_in(url):
    with psycopg.connect(url) as connection:
        return connection.execute("SELECT pg_database_size(current_database())").fetchone()[0]


def p95(values):
    return statistics.quantiles(values, n=20, method="inclusive")[-1]


def pages():
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from wearline.outlook.track.upkeep import keep_up
    from wearline.people.managing import add_user
    from wearline.reliability.dashboard.posting import catch_up

    start = time.perf_counter()
    catch_up()
    keep_up(replays=False)
    print(f"  the dashboards' sums, from nothing: {time.perf_counter() - start:.1f} s")
    connection.cursor().execute("VACUUM ANALYZE")
    client = Client()
    client.force_login(add_user("benchmark", "admin"))
    for path in PAGES:
        path, times = client.get(path, follow=True).request, []
        for _ in range(20):
            with CaptureQueriesContext(connection) as queries:
                start = time.perf_counter()
                response = client.get(path["PATH_INFO"], QUERY_STRING=path["QUERY_STRING"])
                times.append(time.perf_counter() - start)
        name = f"{path['PATH_INFO']}?{path['QUERY_STRING']}".rstrip("?")
        print(f"  {name:24} {response.status_code}  p95 {p95(times) * 1000:4.0f} ms, {len(queries)} queries")


def measure(url, parts, redis):
    from wearline.assessments.engine.whole_plant import mark_everything

    subprocess.run([sys.executable, Path(__file__).with_name("big_plant.py"), str(parts)], check=True)
    with psycopg.connect(url, autocommit=True) as connection, ExitStack() as workers:
        connection.execute("VACUUM ANALYZE")
        copying, forecasting = floor(url, parts)
        print(f"{parts:,} parts. Floor: COPY {copying:.1f} s + forecaster {forecasting:.1f} s")
        started = [workers.enter_context(running(*WEARLINE, "worker", "--concurrency", "1"))]
        print(f"  the first assessment, one worker: {reassessment():.1f} s")
        connection.execute("VACUUM ANALYZE")
        one = reassessment()
        print(f"  one worker: {one:.1f} s, {one / (copying + forecasting):.1f} times the floor")
        started.append(workers.enter_context(running(*WEARLINE, "worker", "--concurrency", "1")))
        connection.execute("VACUUM ANALYZE")
        two = reassessment()
        print(f"  two workers: {two:.1f} s, {one / two:.2f} times as fast")
        print(f"  largest process: {max(map(peak_mb, started)):.0f} MB")
        print(f"  reading to assessment, idle: p95 {p95(delays(range(40))):.2f} s")
        mark_everything()
        busy = delays(range(parts - 1, parts - 61, -1), while_busy=True)
        print(f"  during a full reassessment: p95 {p95(busy * 2):.2f} s of {len(busy)}")
        wait_until_fresh()
    print(f"  saving a reading while Redis hangs: at most {saving_without(redis):.3f} s")
    print(f"  the database: {bytes_in(url) / 2**30:.2f} GB")
    pages()
    return one


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("server")
    parser.add_argument("--parts", type=int, default=100_000)
    options = parser.parse_args()
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    home, seconds = tempfile.mkdtemp(), []
    os.environ.update(WEARLINE_HOME=home, WEARLINE_BROKER_URL=f"redis://127.0.0.1:{port}/0")
    with running("redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", home) as redis:
        for parts in (options.parts // 10, options.parts):
            with own_database(options.server) as url:
                os.environ["WEARLINE_DATABASE_URL"] = url
                boot.start_django()
                from django.db import connection

                seconds.append(measure(url, parts, redis))
                connection.close()
    shutil.rmtree(home)
    print(f"Ten times the parts take {seconds[1] / seconds[0]:.1f} times as long.")


if __name__ == "__main__":
    main()
