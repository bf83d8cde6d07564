"""The deployed shape as plain processes: gunicorn, workers, beat, and a PostgreSQL and a Redis that tests may kill."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urljoin

import psycopg
import pytest
import requests
from celery import Celery

from tests.support.processes import Installation, Redis, free_port, stop, wait_for

GUNICORN_SETTINGS = Path(__file__).parents[2] / "deploy" / "gunicorn.conf.py"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Postgres:
    def __init__(self):
        found = shutil.which("initdb") or next(Path("/usr/lib/postgresql").glob("*/bin/initdb"), None)
        if found is None:
            pytest.skip("PostgreSQL's initdb is not installed")
        self.programs, self.folder, self.port = Path(found).resolve().parent, tempfile.mkdtemp(), free_port()
        self.user = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
        if self.user:
            shutil.chown(self.folder, self.user)
        self.url = f"postgres://wearline@127.0.0.1:{self.port}/postgres"
        self._run("initdb", "-U", "wearline", "-A", "trust", "-E", "UTF8", "--no-sync")
        self.control("start")

    def control(self, *action):
        options = f"-p {self.port} -h 127.0.0.1 -k {self.folder} -c fsync=off"
        self._run("pg_ctl", "-o", options, "-l", f"{self.folder}/log", "-w", "-t", "300", *action)

    def query(self, sql):
        with psycopg.connect(self.url) as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else None

    @contextmanager
    def holding(self, lock):
        """Holds the lock that an SQL statement takes. Gives a function that returns once somebody waits for it."""
        with psycopg.connect(self.url) as connection:
            connection.execute(lock)
            waiting = f"SELECT 1 FROM pg_stat_activity WHERE {connection.info.backend_pid} = ANY(pg_blocking_pids(pid))"
            yield lambda many=1: wait_for(lambda: len(self.query(waiting)) >= many)

    def close(self):
        self.control("stop", "-m", "immediate")
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        command = [self.programs / program, "-D", self.folder, *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)


def call(url, token="", body=None):
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    request = urllib.request.Request(url, body and json.dumps(body).encode(), headers)
    with DIRECT.open(request, timeout=120) as reply:
        return json.load(reply) if "json" in reply.headers["Content-Type"] else reply.read().decode()


class Person(requests.Session):
    """Somebody signed in, who sends forms as a browser does."""

    def __init__(self, installation, address, name):
        super().__init__()
        self.address, self.trust_env = address, False
        imports = "from wearline.accounts import models; from wearline.people import links"
        code = f"{imports}; print(links.sign_in_link(models.User.objects.get(username={name!r})), end='')"
        self.get(subprocess.check_output(installation.python(code), env=installation.env, text=True))
        self.headers.update({"X-CSRFToken": self.cookies["csrftoken"], "Connection": "close"})

    def request(self, method, url, **options):
        return super().request(method, urljoin(self.address, url), timeout=180, **options)

    def upload(self, **sheets):
        return self.post("/exchange/", files=[("sheets", (f"{name}.csv", text)) for name, text in sheets.items()])

    def preview(self, **sheets):
        """The address of a new upload, once it has been checked."""
        url = self.upload(**sheets).url
        wait_for(lambda: "ready to import" in self.get(url).text)
        return url


class Deployment:
    """Gunicorn on PostgreSQL and Redis, with a site S of wearing parts P0, P1... Tests start the workers."""

    PARTS = 20

    def __init__(self, folder):
        self.postgres, self.redis, self.port = Postgres(), Redis(folder), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.wearline = Installation(folder, DATABASE_URL=self.postgres.url, BROKER_URL=self.redis.url)

    def start(self):
        self.start_web()
        self.wearline.run("user", "add", "feeder", "--role", "admin")
        self.token = self.wearline.run("token", "feeder").stdout.strip()
        self.person = Person(self.wearline, self.url, "feeder")
        self.api("assets", [{"tag": "S"}])
        self.add_parts([f"P{number}" for number in range(self.PARTS)])

    def start_web(self):
        def answers():
            with suppress(OSError, HTTPException):
                return call(f"{self.url}/readyz")

        options = ["-c", GUNICORN_SETTINGS, "--bind", f"127.0.0.1:{self.port}", "--log-level", "warning"]
        command = [sys.executable, "-P", "-m", "gunicorn", *options]
        self.web = subprocess.Popen(command, env=self.wearline.env, start_new_session=True)
        self.wearline.processes.append(self.web)
        wait_for(answers)

    def add_parts(self, tags, site="S"):
        self.api(
            "assets", [{"tag": t, "parent": site, "type": "wearing-part", "in_service": "2020-01-01"} for t in tags]
        )
        self.api("points", [{"asset": tag, "point": "wall", "unit": "mm", "limit": 6, "initial": 10} for tag in tags])

    def api(self, path, body=None):
        return call(f"{self.url}/api/v1/{path}", self.token, body)

    def enqueue(self, *periodic_tasks, **options):
        with Celery(broker=self.redis.url, set_as_current=False, fixups=[]) as sender:
            for name in periodic_tasks:
                sender.send_task(name, queue=name if name == "wearline.express" else "wearline", **options)

    def count(self, rows):
        return self.postgres.query(f"SELECT count(*) FROM {rows}")[0][0]

    def settle(self):
        wait_for(lambda: not self.count("plant_stalemark WHERE raised > cleared"))

    def holding_imports_of(self, tag):
        """An import that names this part writes all its rows, and then waits with its transaction open."""
        asset = f"SELECT id FROM plant_asset WHERE tag = '{tag}'"
        return self.postgres.holding(f"SELECT 1 FROM inspections_point WHERE asset_id = ({asset}) FOR UPDATE")

    def stop_workers(self):
        self.wearline.processes.remove(self.web)
        while self.wearline.processes:
            stop(self.wearline.processes.pop())
        self.wearline.processes.append(self.web)
        for marks in ("plant_stalemark", "plant_siblingmark"):
            self.postgres.query(f"UPDATE {marks} SET claimed_until = NULL")  # Their claims run out.

    def close(self):
        self.wearline.close()
        self.redis.stop()
        self.postgres.close()


def sheet_of(tag, rows, inspector):
    """Readings a day apart. With 300 rows it is large enough to go to a worker."""
    lines = (f"{tag},wall,{date(2021, 1, 1) + timedelta(day)},9.5,{inspector},{'x' * 1900}\n" for day in range(rows))
    return "asset,point,date,value,inspector,note\n" + "".join(lines)
