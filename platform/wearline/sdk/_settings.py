"""A plugin's own settings, and keeping its secrets out of all that it says."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, Self
from urllib.parse import quote, quote_plus

from pydantic import SecretStr

from wearline.sdk._schema import Inputs, Refusal
from wearline.sdk._text import Text

HIDDEN = "[secret]"

_stored: dict[type, Mapping[str, Any]] = {}
spellings_of_secrets: set[str] = set()
"""Of every secret that this process has seen."""


class Settings(Inputs):
    """Base of a plugin's settings. An admin sets them on a page; a field of type `pydantic.SecretStr` is a secret."""

    @classmethod
    def current(cls) -> Self:
        """Those in force for this call: from the environment, else as the admin set them, else the defaults.

        Raises a `Refusal` if one is missing or unusable.
        """
        try:
            return cls.parse(gathered(cls, _stored.get(cls, {})))
        except Refusal as refusal:
            name = from_environment(cls).get(refusal.name, refusal.name)
            raise Refusal(name, Text("this setting of the plugin {reason}", reason=refusal.reason)) from None


@contextmanager
def in_force(model: type[Settings], stored: Mapping[str, Any]) -> Iterator[None]:
    before, _stored[model] = _stored.get(model, {}), stored
    try:
        yield
    finally:
        _stored[model] = before


def gathered(model: type[Settings], stored: Mapping[str, Any]) -> dict[str, Any]:
    """What is stored under a name that the plugin no longer has is passed over."""
    values = {name: value for name, value in stored.items() if name in model.model_fields}
    for name, variable in from_environment(model).items():
        values[name] = os.environ[variable].strip()
        if name not in _texts(model):
            with suppress(ValueError):
                values[name] = json.loads(values[name])
    for name in secret_names(model):
        if isinstance(secret := values.get(name), str) and secret:
            escaped = (json.dumps(secret), json.dumps(secret, ensure_ascii=False), repr(secret))
            spellings_of_secrets.update([secret, quote(secret), quote_plus(secret)], (one[1:-1] for one in escaped))
            values[name] = SecretStr(secret)
    return values


def variable_of(model: type[Settings], name: str) -> str:
    package = model.__module__.partition(".")[0].removeprefix("wearline_")
    return f"WEARLINE_PLUGIN_{package}__{name}".upper()


def from_environment(model: type[Settings]) -> dict[str, str]:
    """The settings that the environment fixes, each with its variable."""
    variables = {name: variable_of(model, name) for name in model.model_fields}
    return {name: variable for name, variable in variables.items() if os.environ.get(variable, "").strip()}


def hidden(text: str, *, shortest: int = 1) -> str:
    """`text` itself if it holds no secret."""
    for secret in sorted(spellings_of_secrets, key=len, reverse=True):
        if len(secret) >= shortest and secret in text:
            text = str.replace(text, secret, HIDDEN)
    return text


@cache
def secret_names(model: type[Settings]) -> tuple[str, ...]:
    return _having(model, "format", "password")


@cache
def _texts(model: type[Settings]) -> tuple[str, ...]:
    return _having(model, "type", "string")


def _having(model: type[Settings], key: str, value: str) -> tuple[str, ...]:
    fields = model.model_json_schema(by_alias=False)["properties"].items()
    return tuple(name for name, field in fields if any(one.get(key) == value for one in field.get("anyOf", [field])))
