"""Working a method out, and keeping the result with an asset."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast
from uuid import UUID

from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from wearline import sdk
from wearline.accounts.rights import Right
from wearline.plant.changes.writing import Checks
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Change
from wearline.registry.catalogue import JsonSchema, MethodInfo
from wearline.registry.host import shared_host
from wearline.registry.process import PluginError
from wearline.sdk import Text
from wearline.sdk._wording import reworded, wording_of
from wearline.ui.schema_forms.schemas import applies, properties_of
from wearline.workbench import sheets
from wearline.workbench.models import Calculation
from wearline.workbench.notes import Notes, read_notes

logger = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Worked:
    """One result, with all that it takes to show it."""

    method: str
    answers: str
    text: str
    version: str
    input_schema: JsonSchema
    output_schema: JsonSchema
    inputs: dict[str, Any]
    outputs: dict[str, Any]
    charts: list[sdk.Chart]

    @cached_property
    def results(self) -> sheets.Sheet:
        return sheets.output_sheet(self.output_schema, self.outputs, self.inputs)

    @cached_property
    def givens(self) -> sheets.Sheet:
        return sheets.input_sheet(self.input_schema, self.inputs)

    @cached_property
    def defaults(self) -> sheets.Sheet:
        """What was left at its default, among the inputs that the chosen options use."""
        return sheets.input_sheet(self.input_schema, defaults_in_use(self.input_schema, self.inputs))

    @property
    def notes(self) -> Notes:
        return read_notes(self.text)


def defaults_in_use(schema: JsonSchema, inputs: Mapping[str, Any]) -> dict[str, Any]:
    properties = properties_of(schema, schema)
    return {
        name: one["default"]
        for name, one in properties.items()
        if name not in inputs and one.get("default") not in (None, []) and applies(name, properties, inputs)
    }


_WORKED = TypeAdapter(Worked)


def work_out(method: MethodInfo, inputs: dict[str, Any]) -> Worked:
    """Raises `Refusal` or `PluginError`."""
    host = shared_host("workbench")
    form, [outputs] = host.method_form(method.id), host.run(method.id, [inputs])
    try:
        charts = host.draw(method.id, inputs)
    except (PluginError, sdk.Refusal) as error:
        logger.warning("The method %s could not draw its charts: %s", method.id, error)
        charts, outputs["warnings"] = [], [*outputs["warnings"], Text("No chart could be drawn for these inputs.")]
    plugin = next(one for one in host.catalogue.plugins if one.name == method.plugin and not one.failure)
    return Worked(
        method=method.id,
        answers=method.answers,
        text=method.notes,
        version=f"{plugin.package} {plugin.version}",
        input_schema=form.inputs,
        output_schema=form.outputs,
        inputs=inputs,
        outputs=outputs,
        charts=charts,
    )


def save_calculation(change: Change, tag: str, title: str, worked: Worked, key: UUID) -> Calculation:
    checks = Checks()
    [asset] = assets_to_write(checks, change.by, [tag], Right.ENGINEER)
    checks.text(0, "title", title, 200, required=True)
    checks.finish()
    headline = Text("; ").join(fact.label + ": " + fact.text for fact in worked.results.headlines)
    # Kept as text: PostgreSQL's JSON would reorder the schemas' properties.
    kept = to_json(_WORKED.dump_python(worked, mode="json") | {"wording": wording_of(worked)}).decode()
    values = {"change": change, "title": title, "method": worked.method, "worked": kept}
    values["headline"] = headline.replace("\0", "") if "\0" in headline else headline
    return Calculation.objects.get_or_create(key=key, asset=asset, defaults=values)[0]


def worked_of(calculation: Calculation) -> Worked:
    return cast(
        Worked, reworded(_WORKED.validate_json(calculation.worked), from_json(calculation.worked).get("wording"))
    )
