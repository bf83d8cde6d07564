"""Small aids for declaring inputs."""

from dataclasses import asdict
from typing import Any

from pydantic import Field

from wearline.sdk import Inputs


def when(field: str, *options: str) -> dict[str, Any]:
    """Show a field only while `field` holds one of `options`."""
    return {"when": {field: list(options)}}


def borrowed(model: type[Inputs], name: str, section: str = "", **changes: Any) -> Any:
    """A method's input as a field of another form, with the same range and help. A required one becomes optional."""
    field = model.model_fields[name]
    extra = dict(field.json_schema_extra) if isinstance(field.json_schema_extra, dict) else {}
    extra.pop("section", None)
    settings: dict[str, Any] = {
        "default": None if field.is_required() else field.default,
        "title": field.title,
        "description": field.description,
        "json_schema_extra": extra | ({"section": section} if section else {}) | changes.pop("extra", {}),
    }
    for constraint in field.metadata:
        settings |= asdict(constraint)
    return Field(**(settings | changes))
