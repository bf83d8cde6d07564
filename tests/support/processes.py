"""Real installations: the `wearline` command, with its own folder, database and Redis."""

import json
import os
import random
import shutil
import signal
import socket
import subprocess
import sys
import time
import uuid
from contextlib import suppress

import pytest

from tests.support import migrated
from wearline.config.environment import SQLITE_FILE

WEARLINE = [sys.executable, "-P", "-c", "from wearline.cli.main import main; main(prog_name='wearline')"]


def free_port():
    """Below those that the system hands out, so that nothing takes it while a test has its server stopped."""
    for port in random.SystemRandom().sample(range(20_000, 32_000), 100):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise AssertionError("no port is free")


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not so after {seconds} s"
        time.sleep(0.1)
    return result


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def stop(process):
    """End a process that was started with a session of its own, and its children."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    if process.stdout:
        process.stdout.close()


class Installation:
    def __init__(self, home, *, from_nothing=False, **settings):
        self.home, self.processes, self.launcher = home, [], []
        self._owes_database = not from_nothing and not {"DATABASE_URL", "HOME"} & settings.keys()
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("WEARLINE_", "DJANGO_"))}
        self.env = inherited | {f"WEARLINE_{name}": str(value) for name, value in {"HOME": home, **settings}.items()}

    def run(self, *arguments, status=0, stdin=None):
        command = self._command(*WEARLINE, *arguments)
        done = subprocess.run(command, env=self.env, input=stdin, capture_output=True, text=True, timeout=600)
        assert done.returncode == status, done.stderr
        return done

    def json(self, *arguments):
        return json.loads(self.run(*arguments, "--json").stdout)

    def python(self, code):
        """The command that runs `code` with Django started."""
        code = f"from wearline.config import boot; boot.start_django()\n{code}"
        return self._command(sys.executable, "-P", "-c", code)

    def start(self, *arguments):
        command = self._command(*WEARLINE, *arguments)
        process = subprocess.Popen(command, env=self.env, stdout=subprocess.PIPE, text=True, start_new_session=True)
        self.processes.append(process)
        return process

    def serve(self):
        """The address of a new `wearline serve`."""
        return self.start("serve", "--port", 0).stdout.readline().split()[-1].rstrip("/")

    def close(self):
        for process in self.processes:
            stop(process)

    def _command(self, *words):
        if self._owes_database and not (self.home / SQLITE_FILE).exists():
            self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
            migrated.copy_sqlite(self.home / SQLITE_FILE)
        self._owes_database = False
        return [*self.launcher, *map(str, words)]


@pytest.fixture
def install(tmp_path):
    """`install(DATABASE_URL=...)`: a new installation, embedded unless told otherwise.

    Its database is already migrated, unless the test puts one there first or says `from_nothing=True`.
    """
    made = []

    def make(**settings):
        made.append(Installation(tmp_path / f"home-{len(made)}", **settings))
        return made[-1]

    yield make
    for installation in made:
        installation.close()


@pytest.fixture
def postgres_url():
    """A migrated, empty database of this test's own."""
    server = os.environ.get("WEARLINE_TEST_POSTGRES")
    if not server:
        pytest.skip("WEARLINE_TEST_POSTGRES names no PostgreSQL server")
    name = f"wearline_test_{uuid.uuid4().hex}"
    migrated.copy_postgres(server, name)
    yield migrated.url_of(server, name)
    migrated.drop_postgres(server, name)


class Redis:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--dir", self.folder]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
        wait_for(lambda: is_listening(self.port))

    def stop(self):
        stop(self.process)


@pytest.fixture
def redis(tmp_path):
    """A Redis of this test's own, which keeps nothing on disk."""
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not on the PATH")
    server = Redis(tmp_path)
    yield server
    server.stop()
