"""A plugin's settings, as the plugin process handles them."""

import hashlib
import io
import json
import os
from dataclasses import fields, is_dataclass, replace
from typing import Any, TextIO

from wearline.registry.catalogue import PluginInfo, SettingsInfo
from wearline.sdk import Refusal, Settings
from wearline.sdk._settings import from_environment, gathered, hidden, secret_names, spellings_of_secrets

_SHORTEST_IN_RESULTS = 8
"""A shorter secret would match ordinary words and numbers in a result. In errors and logs, any length is hidden."""


def with_settings(info: PluginInfo, model: type[Settings] | None) -> PluginInfo:
    if model is None:
        return info
    if not (isinstance(model, type) and issubclass(model, Settings)):
        raise TypeError("wearline_settings must give a subclass of wearline.sdk.Settings")
    schema, secrets, fixed = model.model_json_schema(by_alias=False), secret_names(model), from_environment(model)
    if json.dumps(schema).count('"format": "password"') != len(secrets):
        raise TypeError("a secret must be a setting of its own, not part of a list or a group")
    gathered(model, {})  # From now on, the environment's secrets are known and hidden.
    # A part that another version assessed is assessed again, and so is one assessed under another environment.
    values = [(name, os.environ[variable]) for name, variable in fixed.items() if name not in secrets]
    mark = f" (settings {hashlib.sha256(repr(values).encode()).hexdigest()[:6]})" if values else ""
    types = tuple(replace(one, version=one.version + mark) for one in info.types)
    return replace(info, types=types, settings=SettingsInfo(schema=schema, secrets=secrets, fixed=fixed))


def without_secrets(reply: Any) -> Any:
    """A plugin may put its secret in a warning by mistake, as part of an address perhaps."""
    if not spellings_of_secrets:
        return reply
    match reply:
        case str():
            return hidden(reply, shortest=_SHORTEST_IN_RESULTS)
        case Refusal():
            return Refusal(hidden(reply.name), hidden(reply.reason))
        case list() | tuple():
            return type(reply)(map(without_secrets, reply))
        case dict():
            return {without_secrets(name): without_secrets(one) for name, one in reply.items()}
    if is_dataclass(reply) and not isinstance(reply, type):
        return replace(reply, **{one.name: without_secrets(getattr(reply, one.name)) for one in fields(reply)})
    return reply


class Log(io.TextIOWrapper):
    """Takes the place of a standard stream, for whatever plugins print or log."""

    def __init__(self, stream: TextIO) -> None:
        super().__init__(stream.buffer, stream.encoding, "backslashreplace", line_buffering=True)

    def write(self, text: str, /) -> int:
        super().write(hidden(text))
        return len(text)
