"""The databases and processes that a benchmark makes for itself."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg

WEARLINE = [sys.executable, "-P", "-c", "from wearline.cli.main import main; main()"]


@contextmanager
def own_database(server):
    """The address of a new database on that server. With no server it is blank, which means the embedded one."""
    if not server:
        yield ""
        return
    name = f"wearline_benchmark_{os.getpid()}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=name).geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def running(*command):
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
    try:
        yield process
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
