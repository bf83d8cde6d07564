"""The deployed shape as plain processes: gunicorn, workers, beat, and a PostgreSQL and a Redis that tests may kill."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

import psycopg
import pytest

from tests.support.processes import free_port, is_listening, wait_for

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
        options = f"-p {self.port} -h 127.0.0.1 -k {self.folder}"
        self._run("pg_ctl", "-o", options, "-l", f"{self.folder}/log", "-w", *action)

    def query(self, sql):
        with psycopg.connect(self.url) as connection:
            return connection.execute(sql).fetchall()

    def close(self):
        self.control("stop", "-m", "immediate")
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        command = [self.programs / program, "-D", self.folder, *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)


def start_gunicorn(installation, port):
    command = [sys.executable, "-P", "-m", "gunicorn", "-c", GUNICORN_SETTINGS, "--bind", f"127.0.0.1:{port}"]
    process = subprocess.Popen([*command, "--log-level", "warning"], env=installation.env, start_new_session=True)
    installation.processes.append(process)
    wait_for(lambda: is_listening(port), 180)
    return process


def call(url, token="", body=None):
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    request = urllib.request.Request(url, body and json.dumps(body).encode(), headers)
    with DIRECT.open(request, timeout=120) as reply:
        return json.load(reply) if "json" in reply.headers["Content-Type"] else reply.read().decode()
