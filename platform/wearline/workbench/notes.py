"""A method's or part type's own text and schemas, arranged as its reference."""

import re
import textwrap
from dataclasses import dataclass, field

from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _

from wearline.registry.catalogue import JsonSchema
from wearline.registry.labels import label_of
from wearline.sdk import Text
from wearline.ui.forms import write_number
from wearline.ui.schema_forms.labels import option_label
from wearline.ui.schema_forms.schemas import branch_of, items_of, options_of, properties_of, variants_of
from wearline.ui.schema_forms.showing import text_of


@dataclass(frozen=True)
class Passage:
    text: str
    is_formula: bool = False


@dataclass
class Notes:
    working: list[Passage] = field(default_factory=list)
    valid: list[Passage] = field(default_factory=list)
    traps: list[Passage] = field(default_factory=list)


@dataclass(frozen=True)
class Item:
    """One input or output, with the columns of its rows if it is a table."""

    name: str
    label: str
    meaning: str
    rules: list[str]
    columns: list["Item"]


def read_notes(text: str) -> Notes:
    """Paragraphs that start "Valid" and "Traps" open their sections. Indented lines are formulas."""
    notes = Notes()
    section = notes.working
    for paragraph in re.split(r"\n\s*\n", text.strip()):
        section = {"Valid": notes.valid, "Traps": notes.traps}.get(paragraph[:5], section)
        paragraph = re.sub(r"^Traps[:.] *(\w)", lambda found: found[1].upper(), paragraph)
        for run in re.finditer(r"(?m)((?:^ .*\n?)+)|(?:^[^ \n].*\n?)+", paragraph):
            is_formula = run[1] is not None
            words = textwrap.dedent(run[0]).rstrip() if is_formula else " ".join(run[0].replace("`", "").split())
            section.append(Passage(words, is_formula))
    return notes


def items_in(schema: JsonSchema, root: JsonSchema | None = None) -> list[Item]:
    """The properties of an object. Columns go one level down, since a tree has no bottom."""
    whole, properties = root or schema, properties_of(schema, root or schema)
    items = []
    for name, one in properties.items():
        rules = _rules(one, whole, properties)
        rules += [_("Required.")] if name in schema.get("required", ()) else []
        inner = (branch_of(one, whole) or [items_of(one, whole) or one])[0]
        columns = [] if root else items_in(inner, whole)
        items.append(Item(name, label_of(name, one), one.get("description", ""), rules, columns))
    return items


def _rules(schema: JsonSchema, root: JsonSchema, siblings: dict[str, JsonSchema]) -> list[str]:
    rules: list[str] = []
    if options := [one for one in options_of(schema) if isinstance(one, str)] or list(variants_of(schema, root)):
        rules.append(
            format_html(_("One of: {options}."), options=format_html_join(", ", "<code>{}</code>", zip(options)))
        )
    signs = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
    bounded = items_of(schema, root) | schema
    if bounds := [f"{sign} {write_number(bounded[key])}" for key, sign in signs.items() if key in bounded]:
        rules.append(", ".join(bounds) + ".")
    if "maxItems" in schema:
        rules.append(_("Up to %(most)s.") % {"most": f"{schema['maxItems']:,}"})
    if schema.get("default") not in (None, "", []):
        rules.append(_("Default: %(value)s.") % {"value": text_of(schema["default"], schema, root)})
    for name, chosen in schema.get("when", {}).items():
        given = {
            "name": label_of(name, siblings.get(name, {})),
            "options": Text(", ").join(option_label(one, schema) for one in chosen),
        }
        rules.append(_("Only with %(name)s: %(options)s.") % given)
    return rules
