"""A JSON Schema as lines of the surface. Keys go by their path, so that the classes behind them can be renamed."""

import json
from functools import reduce
from operator import getitem

_LIMITS = (
    *("minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum"),
    *("minItems", "maxItems", "minLength", "maxLength", "pattern"),
)


def taken(title, schema, root=None):
    """What may be sent. More types and options may come later, but no more limits or required keys."""
    for path, forms in _walk(title, schema, root or schema):
        for form in forms:
            if "default" in form and form["default"] is not None:
                yield f"{path} defaults to {json.dumps(form['default'], sort_keys=True)}"
            if form.get("type") == "null":
                continue
            line = f"{path}: {form.get('type', 'any')}"
            yield line
            yield from (f"{path} = {option}" for option in _options(form))
            yield from (f"{line} needs {key}" for key in form.get("required", ()))
            yield from (f"{line} needs {limit} {_plain(form[limit])}" for limit in _LIMITS if limit in form)
            if _options(form):
                yield f"{line} needs one of its options"


def given(title, schema, root=None):
    """What comes back. More keys and options may come later, but a key keeps its types."""
    for path, forms in _walk(title, schema, root or schema):
        yield f"{path}: {' or '.join(sorted({form.get('type', 'any') for form in forms}))}"
        yield from (f"{path} = {option}" for form in forms for option in _options(form))


def _walk(path, schema, root, inside=()):
    """Each path with the forms that its value may take. A schema that holds itself is followed once."""
    forms = list(_forms(schema, root, inside))
    yield path, [form for form, _ in forms if "kind" not in _tags(form)] or [{"type": "object"}]
    for form, refs in forms:
        here = path
        if "kind" in _tags(form):
            here = f"{path}({_tags(form)['kind']})"
            yield here, [form]
        if len(set(refs)) < len(refs):
            continue
        inner = {f" {key}": one for key, one in form.get("properties", {}).items()}
        inner |= {f"[{place}]": one for place, one in enumerate(form.get("prefixItems", ()))}
        inner |= {"[]": form.get("items"), " *": form.get("additionalProperties")}
        for step, one in inner.items():
            if isinstance(one, dict):
                yield from _walk(here + step, one, root, refs)


def _forms(schema, root, inside):
    own = {key: value for key, value in schema.items() if key not in ("$ref", "anyOf", "oneOf")}
    if ref := schema.get("$ref"):
        yield from _forms(reduce(getitem, ref.split("/")[1:], root) | own, root, (*inside, ref))
    elif choices := schema.get("anyOf") or schema.get("oneOf"):
        for choice in choices:
            yield from _forms(choice | own, root, inside)
    else:
        yield schema, inside


def _tags(form):
    return {key: one["const"] for key, one in form.get("properties", {}).items() if "const" in one}


def _options(form):
    return [form["const"]] if "const" in form else form.get("enum", [])


def _plain(limit):
    return limit if isinstance(limit, str) else f"{limit:.12g}"
