from collections.abc import Collection
from typing import Any, ClassVar, Self
from zlib import crc32

from django.db import models
from pydantic_core import to_json

from wearline.sdk._wording import reworded, wording_of


class WordingField(models.JSONField):
    def pre_save(self, model_instance: Any, add: bool) -> Any:
        return model_instance.keep_wording()

    def deconstruct(self) -> Any:
        name, _path, arguments, options = super().deconstruct()
        return name, "django.db.models.JSONField", arguments, options

    def clone(self) -> Any:
        """The models of migrations have no methods, so theirs is a plain field."""
        return models.JSONField(**self.deconstruct()[3])


class Worded(models.Model):
    """Its `WORDED` columns hold English, and give back the `sdk.Text`s that were put in them.

    A column that has been written in any other way since, as by `update`, gives just what it holds.
    """

    WORDED: ClassVar[tuple[str, ...]]

    wording = WordingField(null=True, editable=False)
    """By column: a checksum of the English, and the templates and values."""

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        if not set(self.WORDED).isdisjoint(options.get("update_fields") or ()):
            options["update_fields"] = [*options["update_fields"], "wording"]
        super().save(**options)

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[Any], **options: Any) -> Self:
        row = super().from_db(db, field_names, values, **options)
        held = vars(row)
        for name, (checksum, wording) in (held.get("wording") or {}).items():
            if name in held and checksum == _checksum(held[name]):
                held[name] = reworded(held[name], wording)
        return row

    def keep_wording(self) -> dict[str, Any] | None:
        """`save` and `bulk_create` call this. Other bulk writes call it first, and write `wording` too."""
        held = vars(self)
        kept = {name: one for name, one in (held.get("wording") or {}).items() if name not in held}
        for name in self.WORDED:
            if wording := wording_of(held.get(name)):
                kept[name] = [_checksum(held[name]), wording]
        self.wording = kept or None
        return kept or None


def _checksum(english: object) -> int:
    return crc32(to_json(english))
