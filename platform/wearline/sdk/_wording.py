"""The recipes of the `Text`s inside something, kept beside its English: JSON alone would lose them."""

from collections.abc import Iterable
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any

from wearline.sdk._text import Text, made

_NONE: tuple[()] = ()
"""The default of most fields."""


def wording_of(value: Any) -> Any:
    """JSON in the shape of `value`, with a recipe for each `Text`. None where there is none."""
    kind: Any = type(value)
    if kind is Text:
        return value._recipe
    if kind is list or kind is tuple:
        if not value or isinstance(value[0], float):
            return None
        found = [one._recipe if type(one) is Text else wording_of(one) for one in value]
        return found if any(found) else None
    if kind is dict:
        return {name: found for name, one in value.items() if (found := wording_of(one))} or None
    return wording_of_fields(value, names) if (names := _wordy_fields(kind)) else None


def wording_of_fields(holder: Any, names: Iterable[str]) -> dict[str, Any] | None:
    found = {}
    for name in names:
        value = getattr(holder, name)
        if type(value) is Text:
            found[name] = value._recipe
        elif type(value) is not str and value is not _NONE and (wording := wording_of(value)):
            found[name] = wording
    return found or None


def reworded(value: Any, wording: Any) -> Any:
    """`value` with its `Text`s back. It must be fresh from JSON, as dataclasses are changed in place."""
    if not wording:
        return value
    if isinstance(value, str):
        return made(str.__str__(value), wording)
    if isinstance(value, list | tuple):
        return type(value)(map(reworded, value, wording)) if len(value) == len(wording) else value
    if isinstance(value, dict):
        return {name: reworded(one, wording.get(name)) for name, one in value.items()}
    for name in wording:
        if hasattr(value, name):
            object.__setattr__(value, name, reworded(getattr(value, name), wording[name]))
    return value


def as_shown(value: Any) -> Any:
    """A copy in which each `Text` is plain words in the reader's language, for what must never change again."""
    if isinstance(value, Text):
        return str(value)
    if type(value) in (list, tuple):
        return type(value)(map(as_shown, value))
    if isinstance(value, dict):
        return {name: as_shown(one) for name, one in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{one.name: as_shown(getattr(value, one.name)) for one in fields(value)})
    return value


@cache
def _wordy_fields(kind: Any) -> tuple[str, ...]:
    """A forecast's `point` is a key, and is never shown."""
    own = fields(kind) if is_dataclass(kind) else ()
    types = {one.name: str(one.type) for one in own if one.name != "point"}
    return tuple(
        name
        for name, one in types.items()
        if ("str" in one or "Any" in one or "wearline" in one) and "Literal" not in one
    )
