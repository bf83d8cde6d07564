"""Lookups that ignore letter case in any alphabet. SQLite's own fold only A to Z."""

from typing import Any

from django.db import models
from django.db.backends.signals import connection_created
from django.db.models import lookups
from django.dispatch import receiver


@receiver(connection_created)
def _teach_casefold(connection: Any, **_details: Any) -> None:
    if connection.vendor == "sqlite":
        connection.connection.create_function("casefold", 1, _casefold, deterministic=True)


def _casefold(text: object) -> object:
    return text.casefold() if isinstance(text, str) else text


def _as_sqlite(self: Any, compiler: Any, connection: Any) -> Any:
    """A call into Python for each row is slow, so words in ASCII are left to SQLite."""
    if not isinstance(self.rhs, str) or self.rhs.isascii():
        return self.as_sql(compiler, connection)
    folded = models.Func(self.lhs, function="casefold", output_field=models.TextField())
    return type(self)(folded, self.rhs.casefold()).as_sql(compiler, connection)


for _lookup in (lookups.IContains, lookups.IExact, lookups.IStartsWith, lookups.IEndsWith):
    _folding = type(_lookup.__name__, (_lookup,), {"as_sqlite": _as_sqlite})
    models.CharField.register_lookup(_folding)
    models.TextField.register_lookup(_folding)
