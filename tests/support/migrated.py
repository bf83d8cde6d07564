"""Databases that are migrated once and then copied, since migrating takes longer than most tests.

The originals are named by a hash of the migrations and kept outside the tree, so clones and workers share them.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import django
import psycopg
import pytest
from django.db import connection
from platformdirs import user_cache_path

import wearline
from wearline.config.environment import SQLITE_FILE

_KEPT = 20
_POSTGRES_LOCK = 0x7465_7374


@cache
def _schema_hash():
    digest = hashlib.sha256(django.__version__.encode())
    root = Path(wearline.__file__).parent
    for path in sorted(root.glob("*/migrations/*.py")):
        digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def _migrate(home, url=""):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("WEARLINE_", "DJANGO_"))}
    code = "from wearline.config import boot; boot.start_django(); boot.migrate()"
    env = inherited | {"WEARLINE_HOME": home, "WEARLINE_DATABASE_URL": url}
    subprocess.run([sys.executable, "-P", "-c", code], env=env, check=True)


def copy_sqlite(target):
    folder = user_cache_path("wearline-tests", appauthor=False, ensure_exists=True)
    original = folder / f"{_schema_hash()}.sqlite3"
    if not original.exists():
        for old in sorted(folder.glob("*.sqlite3"), key=os.path.getmtime)[:-_KEPT]:
            old.unlink(missing_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as home:
            _migrate(home)
            Path(home, SQLITE_FILE).replace(original)  # Whole or not at all, whoever else is making it.
    shutil.copyfile(original, target)


def copy_postgres(server, name):
    original = f"wearline_template_{_schema_hash()}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute("SELECT pg_advisory_lock(%s)", [_POSTGRES_LOCK])
        listed = admin.execute("SELECT datname FROM pg_database WHERE datname ~ '^wearline_template_' ORDER BY oid")
        known = [found for (found,) in listed]
        if original not in known:
            for old in ["wearline_draft", *known[:-_KEPT]]:
                admin.execute(f"DROP DATABASE IF EXISTS {old} WITH (FORCE)")
            admin.execute("CREATE DATABASE wearline_draft")
            with tempfile.TemporaryDirectory() as home:
                _migrate(home, url_of(server, "wearline_draft"))
            admin.execute(f"ALTER DATABASE wearline_draft RENAME TO {original}")
        admin.execute(f"CREATE DATABASE {name} TEMPLATE {original}")
        admin.execute(f"ALTER DATABASE {name} SET synchronous_commit = off")


def drop_postgres(server, name):
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


def url_of(server, name):
    return urlsplit(server)._replace(path=name).geturl()


@pytest.fixture(scope="session")
def django_db_setup(django_test_environment):
    """Takes the place of pytest-django's, which migrates."""
    name = connection.settings_dict["NAME"] = connection.settings_dict["TEST"]["NAME"]
    if connection.vendor == "sqlite":
        copy_sqlite(name)
        yield
        return
    server = os.environ["WEARLINE_TEST_POSTGRES"]
    drop_postgres(server, name)  # A run that was killed may have had this process id.
    copy_postgres(server, name)
    yield
    drop_postgres(server, name)
