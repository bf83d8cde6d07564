"""Forms and read-only text made from a plugin's JSON schema."""

from wearline.ui.schema_forms.fields import SchemaFields
from wearline.ui.schema_forms.schemas import plain
from wearline.ui.schema_forms.showing import describe

__all__ = ["SchemaFields", "describe", "plain"]
