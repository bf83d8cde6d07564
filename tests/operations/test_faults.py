"""Each fault strikes a running deployment under a steady stream of readings. Nothing may be lost, doubled or stale."""

import itertools
import os
import threading
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError

import psycopg
import pytest
from celery import Celery

from tests.support.deployment import Postgres, call, start_gunicorn
from tests.support.processes import Installation, Redis, free_port, stop, wait_for

pytestmark = pytest.mark.slow

PARTS = 20
START = datetime(2022, 1, 1, 12, tzinfo=UTC)
STALE = "SELECT count(*) FROM plant_stalemark WHERE raised > cleared"


class Deployment:
    def __init__(self, folder, postgres, redis):
        self.postgres, self.redis, self.port, self.numbers = postgres, redis, free_port(), itertools.count()
        self.url, self.acknowledged = f"http://127.0.0.1:{self.port}", set()
        self.wearline = Installation(folder, DATABASE_URL=postgres.url, BROKER_URL=redis.url, PLUGIN_TIMEOUT=5)
        info = folder / "moody-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: moody\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text("[wearline]\nmoody = moody\n")
        (folder / "moody.py").write_text((Path(__file__).parents[1] / "registry" / "faulty.py").read_text())
        paths = os.pathsep.join([str(folder), os.environ.get("PYTHONPATH", "")])
        self.wearline.env |= {"PYTHONPATH": paths, "MOODY_LOG": os.devnull}

    def start(self):
        self.web = start_gunicorn(self.wearline, self.port)
        self.wearline.run("user", "add", "feeder", "--role", "admin")
        self.token = self.wearline.run("token", "feeder").stdout.strip()
        parts = [
            {"tag": f"P{n}", "parent": "S", "type": "wearing-part", "in_service": "2020-01-01"} for n in range(PARTS)
        ]
        self.api("assets", [{"tag": "S"}, *parts])
        self.api(
            "points", [{"asset": p["tag"], "point": "wall", "unit": "mm", "limit": 6, "initial": 10} for p in parts]
        )
        self.worker, self.beat = self.wearline.start("worker"), self.wearline.start("beat")
        self.settle()

    def api(self, path, body=None):
        return call(f"{self.url}/api/v1/{path}", self.token, body)

    def reading(self, number):
        when = START + timedelta(hours=number * 3)
        return {"asset": f"P{number % PARTS}", "point": "wall", "date": when.isoformat(), "value": 9 - number / 10_000}

    def send(self):
        """As a careful client does: the same reading again, until it is acknowledged."""
        number = next(self.numbers)

        def attempt():
            try:
                return self.api("readings", [self.reading(number)])
            except (OSError, HTTPException):
                return None

        wait_for(attempt, 180)
        self.acknowledged.add(self.reading(number)["value"])

    @contextmanager
    def streaming(self):
        done = threading.Event()

        def stream():
            while not done.wait(0.05):
                self.send()

        sender, before = threading.Thread(target=stream), len(self.acknowledged)
        sender.start()
        try:
            wait_for(lambda: len(self.acknowledged) > before + 5)
            yield
            after = len(self.acknowledged)
            wait_for(lambda: len(self.acknowledged) > after + 5, 180)
        finally:
            done.set()
            sender.join()
        self.check()

    def settle(self):
        wait_for(lambda: self.postgres.query(STALE) == [(0,)], 120)

    def check(self):
        self.settle()
        stored = [value for (value,) in self.postgres.query("SELECT value FROM inspections_reading")]
        assert sorted(stored) == sorted(self.acknowledged)
        lives = "SELECT asset_id, status, ages FROM assessments_assessment WHERE is_current ORDER BY 1"
        kept = self.postgres.query(lives)
        self.wearline.run("assess")
        for before, afresh in zip(kept, self.postgres.query(lives), strict=True):
            assert before[:2] == afresh[:2]
            assert [age or 0 for age in before[2]] == pytest.approx([age or 0 for age in afresh[2]], rel=1e-4)


@pytest.fixture(scope="module")
def deployment(tmp_path_factory):
    folder, postgres = tmp_path_factory.mktemp("deployment"), Postgres()
    made = Deployment(folder, postgres, Redis(folder))
    try:
        made.start()
        yield made
    finally:
        made.wearline.close()
        made.redis.stop()
        postgres.close()


@contextmanager
def holding(deployment, table):
    """Keeps writers of a table waiting, and yields once one is: the moment to strike."""
    with psycopg.connect(deployment.postgres.url) as connection:
        connection.execute(f"LOCK TABLE {table} IN EXCLUSIVE MODE")
        waiting = f"SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '{table}'::regclass"
        yield lambda: wait_for(lambda: deployment.postgres.query(waiting))


def test_a_worker_killed_mid_batch(deployment):
    with deployment.streaming():
        with holding(deployment, "assessments_assessment") as until_one_waits:
            until_one_waits()
            stop(deployment.worker)
        deployment.worker = deployment.wearline.start("worker")


def test_redis_stopped_and_restarted_empty(deployment):
    with deployment.streaming():
        deployment.redis.stop()
        before = len(deployment.acknowledged)
        wait_for(lambda: len(deployment.acknowledged) > before + 20)
        assert any(deployment.api(f"assets/P{number}/assessment")["stale"] for number in range(PARTS))
        assert call(f"{deployment.url}/readyz") == "ok\n"
        deployment.redis.start()


def test_postgresql_crashed_and_restarted(deployment):
    with deployment.streaming():
        deployment.postgres.control("stop", "-m", "immediate")
        try:
            assert call(f"{deployment.url}/healthz") == "ok\n"
            with pytest.raises(HTTPError, match="503"):
                call(f"{deployment.url}/readyz")
        finally:
            deployment.postgres.control("start")


def test_the_web_process_killed_in_the_middle_of_a_batch(deployment):
    def send_a_batch():
        with pytest.raises((OSError, HTTPException)):
            deployment.api("readings", [deployment.reading(number) for number in range(9000, 9500)])

    with deployment.streaming():
        # Marks are the last thing that a write touches, so the readings are in by then, but not committed.
        with holding(deployment, "plant_stalemark"):
            sender = threading.Thread(target=send_a_batch)
            sender.start()
            writers = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'relation' AND query LIKE 'INSERT%'"
            wait_for(lambda: deployment.postgres.query(writers)[0][0] >= 2)
            stop(deployment.web)
            sender.join()
        deployment.web = start_gunicorn(deployment.wearline, deployment.port)


def test_messages_delivered_twice_to_two_workers_under_two_beats(deployment):
    extra = [deployment.wearline.start("worker"), deployment.wearline.start("beat")]
    with deployment.streaming(), Celery(broker=deployment.redis.url, set_as_current=False, fixups=[]) as sender:
        for _ in range(40):
            for name in ("wearline.sweep", "wearline.sweep", "wearline.schedule"):
                sender.send_task(name, queue="wearline")
            time.sleep(0.2)
    repeats = """SELECT 1 FROM (SELECT fingerprint, lag(fingerprint) OVER (PARTITION BY asset_id ORDER BY id) AS before
                 FROM assessments_assessment) AS history WHERE fingerprint = before"""
    assert deployment.postgres.query(repeats) == []
    for process in extra:
        stop(process)


def test_a_plugin_that_hangs_or_kills_its_process(deployment):
    with deployment.streaming():
        deployment.api("assets", [{"tag": tag, "parent": "S", "type": "moody"} for tag in ("HANGS", "DIES", "FINE")])
    statuses = [deployment.api(f"assets/{tag}/assessment")["status"] for tag in ("HANGS", "DIES", "FINE")]
    assert statuses == ["error", "error", "ok"]
