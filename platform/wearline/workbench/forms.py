import json
import uuid
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.registry.catalogue import JsonSchema, MethodInfo
from wearline.registry.process import PluginError
from wearline.sdk import Refusal
from wearline.ui.schema_forms import SchemaFields
from wearline.workbench.calculations import Worked, work_out


class MethodForm(forms.Form):
    """A blank is left for the method to judge: only it knows which inputs can stand in for each other."""

    def __init__(self, data: Any, schema: JsonSchema, values: Mapping[str, Any]) -> None:
        super().__init__(data)
        self._schema, self._inputs = schema, SchemaFields(schema)
        self._inputs.add_to(self, values, require=False)

    def work_out(self, method: MethodInfo) -> Worked | None:
        """The result or, with the faults on the form, None."""
        if not self.is_valid():
            return None
        inputs = {name: value for name, value in self._inputs.values(self).items() if value is not None}
        for name in self._schema.get("required", ()):
            schema = self._schema["properties"][name]
            if schema.get("type") == "array" and not schema.get("minItems"):
                inputs.setdefault(name, [])
            elif name not in inputs and not self.fields[name].disabled:
                self.add_error(name, _("This is required."))
        try:
            return None if self.errors else work_out(method, inputs)
        except Refusal as refusal:
            self._inputs.show_refusal(self, refusal)
        except PluginError as error:
            self.add_error(None, _("The method failed: %(why)s.") % {"why": error})
        return None


class SaveForm(forms.Form):
    """Carries the inputs of the result on show, so that what is saved is what was read."""

    asset = forms.CharField(label=gettext_lazy("Tag of the asset"), max_length=100)
    title = forms.CharField(label=gettext_lazy("Title"), max_length=200)
    inputs = forms.CharField(widget=forms.HiddenInput)
    key = forms.UUIDField(widget=forms.HiddenInput, initial=uuid.uuid4)

    prefix = "save"

    def clean_inputs(self) -> dict[str, Any]:
        try:
            inputs = json.loads(self.cleaned_data["inputs"])
        except (ValueError, RecursionError):
            inputs = None
        if not isinstance(inputs, dict):
            raise forms.ValidationError(_("The inputs were lost on the way. Calculate again."))
        return inputs
