"""Each fault strikes a running deployment under a steady stream of readings. Nothing may be lost, doubled or stale."""

import itertools
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError

import pytest

from tests.support.deployment import Deployment, call, sheet_of
from tests.support.processes import stop, wait_for

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("faults")]

PARTS = Deployment.PARTS
START = datetime(2022, 1, 1, 12, tzinfo=UTC)


class Streamed(Deployment):
    def start(self):
        self.numbers, self.acknowledged, folder = itertools.count(), set(), self.wearline.home
        info = folder / "moody-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: moody\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text("[wearline]\nmoody = moody\n")
        (folder / "moody.py").write_text((Path(__file__).parents[1] / "registry" / "faulty.py").read_text())
        paths = os.pathsep.join([str(folder), os.environ.get("PYTHONPATH", "")])
        self.wearline.env |= {"PYTHONPATH": paths, "MOODY_LOG": os.devnull, "WEARLINE_PLUGIN_TIMEOUT": "120"}
        self.wearline.env["WEARLINE_LEASE_SECONDS"] = "5"
        super().start()
        self.add_parts(["SMALL", "LARGE"])
        self.worker, self.beat = self.wearline.start("worker"), self.wearline.start("beat")
        self.settle()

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

        wait_for(attempt)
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
            wait_for(lambda: len(self.acknowledged) > after + 5)
        finally:
            done.set()
            sender.join()
        self.check()

    def check(self):
        self.settle()
        stored = [value for (value,) in self.postgres.query("SELECT value FROM inspections_reading WHERE note = ''")]
        assert sorted(stored) == sorted(self.acknowledged)
        lives = "SELECT asset_id, status, ages FROM assessments_assessment WHERE is_current ORDER BY 1"
        kept = self.postgres.query(lives)
        self.wearline.run("assess")
        for before, afresh in zip(kept, self.postgres.query(lives), strict=True):
            assert before[:2] == afresh[:2]
            assert [age or 0 for age in before[2]] == pytest.approx([age or 0 for age in afresh[2]], rel=1e-4)


@pytest.fixture(scope="module")
def deployment(tmp_path_factory):
    with closing(Streamed(tmp_path_factory.mktemp("deployment"))) as made:
        made.start()
        yield made


def test_a_worker_killed_mid_batch(deployment):
    with deployment.streaming():
        with deployment.postgres.holding("LOCK TABLE assessments_assessment IN EXCLUSIVE MODE") as until_one_waits:
            until_one_waits()
            stop(deployment.worker)
        deployment.worker = deployment.wearline.start("worker")


def test_redis_stopped_and_restarted_empty(deployment):
    with deployment.streaming():
        deployment.redis.stop()
        before = len(deployment.acknowledged)
        wait_for(lambda: len(deployment.acknowledged) > before + 20)
        wait_for(lambda: deployment.api("assets/P0/assessment")["stale"])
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
    batch = [deployment.reading(number) | {"asset": "SMALL"} for number in range(9000, 9500)]
    with deployment.streaming(), ThreadPoolExecutor(1) as sender:
        # Marks are the last thing that a write touches, so the readings are in by then, but not committed.
        mark = "SELECT 1 FROM plant_stalemark WHERE asset_id = (SELECT id FROM plant_asset WHERE tag = 'SMALL')"
        with deployment.postgres.holding(f"{mark} FOR UPDATE") as until_one_waits:
            sent = sender.submit(deployment.api, "readings", batch)
            until_one_waits()
            stop(deployment.web)
            assert isinstance(sent.exception(), OSError | HTTPException)
        deployment.start_web()


@pytest.mark.parametrize(("tag", "rows", "runs_in"), [("SMALL", 50, "web"), ("LARGE", 300, "worker")])
def test_the_process_that_imports_an_uploaded_sheet_is_killed(deployment, tag, rows, runs_in):
    imported = f"inspections_reading WHERE inspector = '{tag}'"
    with deployment.streaming(), ThreadPoolExecutor(1) as sender:
        page = deployment.person.preview(readings=sheet_of(tag, rows, tag))
        with deployment.holding_imports_of(tag) as until_it_waits:
            sent = sender.submit(deployment.person.post, page, {"store": ""})
            until_it_waits()
            if runs_in == "worker":
                sent.result()
            stop(getattr(deployment, runs_in))
        if runs_in == "web":
            assert isinstance(sent.exception(), OSError)
            deployment.start_web()
        else:
            deployment.worker = deployment.wearline.start("worker")
        assert deployment.count(imported) == 0
        deployment.postgres.query("UPDATE exchange_import SET claimed_until = now()")  # Five minutes pass.
        deployment.enqueue("wearline.run-imports")
        wait_for(lambda: f"{rows} records were imported" in deployment.person.get(page).text)
    assert deployment.count(imported) == rows


def test_messages_delivered_twice_to_two_workers_under_two_beats(deployment):
    extra = [deployment.wearline.start("worker"), deployment.wearline.start("beat")]
    with deployment.streaming():
        for _ in range(40):
            deployment.send()
            deployment.enqueue(*["wearline.sweep", "wearline.express", "wearline.schedule"] * 2)
    repeats = """SELECT 1 FROM (SELECT fingerprint, lag(fingerprint) OVER (PARTITION BY asset_id ORDER BY id) AS before
                 FROM assessments_assessment) AS history WHERE fingerprint = before"""
    assert deployment.postgres.query(repeats) == []
    for process in extra:
        stop(process)


def test_a_plugin_that_hangs_or_kills_its_process(deployment):
    # Only here is the timeout short: on a busy machine it could strike a sound plugin too.
    deployment.wearline.env["WEARLINE_PLUGIN_TIMEOUT"] = "5"
    deployment.worker.terminate()
    assert deployment.worker.wait(180) == 0
    deployment.worker = deployment.wearline.start("worker")
    with deployment.streaming():
        deployment.api("assets", [{"tag": tag, "parent": "S", "type": "moody"} for tag in ("HANGS", "DIES", "FINE")])
    statuses = [deployment.api(f"assets/{tag}/assessment")["status"] for tag in ("HANGS", "DIES", "FINE")]
    assert statuses == ["error", "error", "ok"]
