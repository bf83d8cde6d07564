"""What a release offered still works, and what it stored still opens whole."""

import gzip
import zipfile

import pytest
from django.core.management import call_command

from tests.release.promises import broken
from tests.release.store import FIXTURES
from tests.release.surface import facts, printed
from wearline.operations import archive

each_release = pytest.mark.parametrize("release", sorted((FIXTURES / "releases").iterdir()), ids=lambda one: one.name)


def lines(path):
    return path.read_text(encoding="utf-8").splitlines()


def records(path):
    with zipfile.ZipFile(path) as zipped:
        tables = archive.verify(zipped).tables
        return {
            name: [dict(zip(one.columns, row, strict=True)) for row in archive.read_table(zipped, name)]
            for name, one in tables.items()
        }


@each_release
def test_nothing_that_it_offered_is_removed_or_changed(release, db):
    assert broken(lines(release / "surface.txt"), facts()) == []


@each_release
@pytest.mark.parametrize("source", ["database", "backup"])
def test_what_it_stored_opens_whole(release, source, install, tmp_path):
    wearline = install()
    if source == "database":
        wearline.home.mkdir()
        (wearline.home / "wearline.sqlite3").write_bytes(
            gzip.decompress((release / "wearline.sqlite3.gz").read_bytes())
        )
    else:
        wearline.run("restore", release / "backup.zip")
    wearline.run("backup", tmp_path / "now.zip")
    now = records(tmp_path / "now.zip")
    for table, rows in records(release / "backup.zip").items():
        assert [{name: row[name] for name in old} for old, row in zip(rows, now[table], strict=True)] == rows
    assert wearline.json("assess", "--as-of", "2026-10-01")[0]["asset"] == "PU-4-SLEEVE"
    if source == "backup":
        assert broken(lines(release / "printed.txt"), printed(wearline)) == []


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)
