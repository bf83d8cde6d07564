"""Stores this version's surface, database and backup in fixtures/releases: `python -m tests.release.store`.

Run it for each release. Those of earlier releases are never changed.
"""

import gzip
import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from tests.support.processes import Installation
from wearline import __version__
from wearline.config import boot

FIXTURES = Path(__file__).parents[2] / "fixtures"
PHOTO = b"\x89PNG\r\n\x1a\n" + bytes(range(256))


def store(folder, home):
    wearline = Installation(home, from_nothing=True)
    wearline.run("import", *sorted((FIXTURES / "samples").glob("*.csv")))
    wearline.run("user", "add", "engineer", "--role", "engineer", "--site", "NORTH")
    wearline.run("assess")
    os.environ["WEARLINE_HOME"] = str(home)
    boot.start_django()

    from django.core.files.base import ContentFile

    from tests.release.surface import facts, printed
    from wearline.plant import attachments
    from wearline.plant.changes.writing import changing
    from wearline.plant.models import Asset, Change

    with changing(None, Change.Source.COMMAND) as change:
        attachments.attach(change, Asset.objects.get(tag="PU-4"), ContentFile(PHOTO, "photo.png"))
    wearline.run("backup", folder / "backup.zip")
    with closing(sqlite3.connect(home / "wearline.sqlite3")) as database:
        database.execute("VACUUM INTO ?", [str(home / "copy")])
    (folder / "wearline.sqlite3.gz").write_bytes(gzip.compress((home / "copy").read_bytes(), mtime=0))
    for name, lines in (("surface.txt", facts()), ("printed.txt", printed(wearline))):
        (folder / name).write_text("\n".join(sorted(lines)) + "\n", encoding="utf-8")


if __name__ == "__main__":
    target = FIXTURES / "releases" / __version__
    target.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        store(target, Path(scratch))
