"""The backup file: a zip of `manifest.json` and one JSON-lines file for each table, the same for every database."""

import base64
import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.apps import apps
from django.apps.registry import Apps
from django.db import models
from pydantic import BaseModel, ValidationError
from pydantic_core import to_json

FORMAT = 1
MANIFEST = "manifest.json"


class Unusable(Exception):
    """A backup that cannot be restored, with the reason."""


class Table(BaseModel):
    columns: list[str]
    rows: int
    sha256: str


class Manifest(BaseModel):
    format: int
    wearline: str
    made: str
    migrations: list[tuple[str, str]]
    """Those applied: the rows are restored into that very schema, and then migrated."""
    tables: dict[str, Table]


def kept_models(schema: Apps) -> dict[str, type[models.Model]]:
    """Wearline's own tables. Sessions and plugins' secrets are left behind."""
    ours = {app.label for app in apps.get_app_configs() if app.name.startswith("wearline.")}
    kept = {m._meta.db_table: m for m in schema.get_models(include_auto_created=True) if m._meta.app_label in ours}
    kept.pop("operations_pluginsecret", None)
    return kept


def write_table(archive: ZipFile, name: str, columns: list[str], rows: Iterable[Sequence[Any]]) -> Table:
    digest, count = hashlib.sha256(), 0
    with archive.open(f"{name}.jsonl", "w", force_zip64=True) as file:
        for row in rows:
            plain = [base64.b64encode(one).decode() if isinstance(one, bytes | memoryview) else one for one in row]
            line = to_json(plain) + b"\n"
            file.write(line)
            digest.update(line)
            count += 1
    return Table(columns=columns, rows=count, sha256=digest.hexdigest())


def read_table(archive: ZipFile, name: str) -> Iterator[list[Any]]:
    with archive.open(f"{name}.jsonl") as file:
        yield from map(json.loads, file)


def verify(archive: ZipFile) -> Manifest:
    """Read every byte against its checksum, before anything is changed."""
    try:
        given = json.loads(archive.read(MANIFEST))
        if given["format"] > FORMAT:
            raise Unusable("was made by a newer Wearline. Upgrade this one first")
        manifest = Manifest.model_validate(given)
        for name, table in manifest.tables.items():
            with archive.open(f"{name}.jsonl") as file:
                digest = hashlib.sha256()
                while block := file.read(1 << 20):
                    digest.update(block)
            if digest.hexdigest() != table.sha256:
                raise Unusable(f"is damaged: the table {name} does not match its checksum")
    except (
        BadZipFile,
        zlib.error,
        ValidationError,
        EOFError,
        KeyError,
        TypeError,
        ValueError,
        RuntimeError,
        OSError,
    ) as error:
        raise Unusable(f"is damaged, or is no Wearline backup ({type(error).__name__})") from error
    return manifest
