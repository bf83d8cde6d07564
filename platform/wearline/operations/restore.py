"""Restoring a backup in one transaction: a failure at any point leaves what was there."""

from collections.abc import Callable
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from wearline.accounts.models import User
from wearline.core.batches import batches
from wearline.operations import archive
from wearline.plant.models import Asset


def is_empty() -> bool:
    return not (Asset.objects.exists() or User.objects.exists())


def restore_backup(path: Path, advance: Callable[[int], object] = int) -> None:
    """Raises `archive.Unusable`."""
    try:
        zipped = ZipFile(path)
    except (BadZipFile, NotImplementedError, ValueError):
        raise archive.Unusable("is damaged, or is no Wearline backup") from None
    with zipped:
        manifest, loader = archive.verify(zipped), MigrationExecutor(connection).loader
        if not set(manifest.migrations) <= set(loader.graph.nodes):
            raise archive.Unusable("was made by a newer Wearline. Upgrade this one first")
        tables = archive.kept_models(loader.project_state(manifest.migrations).apps)
        if set(tables) != set(manifest.tables):
            raise archive.Unusable("is damaged: it lacks a table")
        with connection.constraint_checks_disabled(), transaction.atomic():
            _drop_tables()
            _migrate_to(manifest.migrations)
            for name, model in tables.items():
                _load(zipped, model, manifest.tables[name], advance)
            with connection.cursor() as cursor:
                for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                    cursor.execute(statement)
            connection.check_constraints()
            _migrate_to(loader.graph.leaf_nodes())


def _drop_tables() -> None:
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for name in (*connection.introspection.django_table_names(only_existing=True), "django_migrations"):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)}{cascade}")


def _migrate_to(nodes: list[tuple[str, str]]) -> None:
    executor = MigrationExecutor(connection, _settle_constraints)
    graph, applied = executor.loader.graph, executor.loader.applied_migrations
    ordered = dict.fromkeys(step for node in nodes for step in graph.forwards_plan(node) if step not in applied)
    executor.migrate(nodes, [(executor.loader.disk_migrations[step], False) for step in ordered])


def _settle_constraints(step: str, *_details: object) -> None:
    """PostgreSQL checks a new foreign key row by row until told otherwise, and alters no table with checks pending."""
    if step == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()


def _load(zipped: ZipFile, model: type[models.Model], table: archive.Table, advance: Callable[[int], object]) -> None:
    by_column = {field.column: field for field in model._meta.concrete_fields}
    fields, quote = [by_column[column] for column in table.columns], connection.ops.quote_name
    name, places = model._meta.db_table, ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(name)} ({', '.join(map(quote, table.columns))}) VALUES ({places})"
    is_bulky = any(isinstance(field, models.BinaryField) for field in fields)
    with connection.cursor() as cursor:
        for rows in batches(archive.read_table(zipped, name), 10 if is_bulky else 2000):
            pairs = (zip(fields, row, strict=True) for row in rows)
            values = [[one.get_db_prep_save(one.to_python(value), connection) for one, value in row] for row in pairs]
            cursor.executemany(insert, values)
            advance(len(rows))
