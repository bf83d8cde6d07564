"""Hypothesis strategies made from a method's JSON schema."""

import copy
from datetime import date

from hypothesis import strategies as st

MOST_ITEMS = 6
LARGEST_COUNT = 1000
"""Beyond this a count of trials or units is no longer of ordinary size."""

_AWKWARD = [0.0, 5e-324, 1e-300, 1e-30, 1e-9, 0.5, 1 - 1e-16, 1.0, 2.0, 1e9, 1e30, 1e300, 1.7e308]


def resolved(schema, root):
    return root["$defs"][schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


def valid_by(schema, root, depth=0):
    schema = resolved(schema, root)
    if options := schema.get("anyOf") or schema.get("oneOf"):
        return st.one_of([valid_by(option, root, depth) for option in (options if depth < 6 else options[:1])])
    if "enum" in schema or "const" in schema:
        return st.sampled_from(schema.get("enum") or [schema["const"]])
    kind = schema["type"]
    if kind == "object":
        fields = {name: valid_by(one, root, depth + 1) for name, one in schema["properties"].items()}
        needed = {name for name, one in schema["properties"].items() if "const" in one} | {*schema.get("required", ())}
        optional = {name: one for name, one in fields.items() if name not in needed}
        return st.fixed_dictionaries({name: one for name, one in fields.items() if name in needed}, optional=optional)
    if kind == "array":
        least = schema.get("minItems", 0)
        most = min(schema.get("maxItems", least + MOST_ITEMS), least + MOST_ITEMS)
        return st.lists(valid_by(schema["items"], root, depth + 1), min_size=least, max_size=most)
    if kind == "string" and schema.get("format") == "date":
        return (st.dates(date(1990, 1, 1), date(2040, 1, 1)) | st.dates()).map(date.isoformat)
    if kind == "string":
        return st.sampled_from(["a", "b", "c"]) | st.text(min_size=schema.get("minLength", 0), max_size=8)
    return {"null": st.none(), "boolean": st.booleans()}[kind] if kind in ("null", "boolean") else _numbers(schema)


def _numbers(schema):
    low, high = (schema.get(end, schema.get(f"exclusive{end.title()}")) for end in ("minimum", "maximum"))
    open_low, open_high = "exclusiveMinimum" in schema, "exclusiveMaximum" in schema
    if schema["type"] == "integer":
        return st.integers(
            (low or 0) + open_low, min(LARGEST_COUNT if high is None else high - open_high, LARGEST_COUNT)
        )
    anywhere = st.floats(low, high, exclude_min=open_low, exclude_max=open_high, allow_nan=False, allow_infinity=False)
    signed = [*_AWKWARD, *(-one for one in _AWKWARD[1:])]
    inside = [one for one in signed if (low is None or one > low) and (high is None or one < high)]
    return anywhere | st.sampled_from(inside) if inside else anywhere


def places(value, schema, root, path=()):
    """The path and schema of everything that could be put into a value, at any depth."""
    schema = resolved(schema, root)
    for option in schema.get("anyOf") or schema.get("oneOf") or ():
        tag = resolved(option, root).get("properties", {}).get("kind", {}).get("const")
        if tag is None or (isinstance(value, dict) and value.get("kind") == tag):
            yield from places(value, option, root, path)
    if isinstance(value, dict):
        for name, one in schema.get("properties", {}).items():
            yield (*path, name), one
            yield from places(value.get(name), one, root, (*path, name))
    elif isinstance(value, list) and "items" in schema:
        for index, item in enumerate(value[:MOST_ITEMS]):
            yield (*path, index), schema["items"]
            yield from places(item, schema["items"], root, (*path, index))


def near(example, schema):
    """A worked example with a few of its values replaced, which reaches past the checks that tie inputs together."""
    edits = [st.tuples(st.just(path), valid_by(one, schema)) for path, one in places(example, schema, schema)]

    def edited(changes):
        inputs = copy.deepcopy(example)
        for path, value in sorted(changes, key=lambda change: -len(change[0])):
            owner = inputs
            for step in path[:-1]:
                owner = owner[step]
            owner[path[-1]] = value
        return inputs

    several = st.lists(st.one_of(edits), min_size=2, max_size=4, unique_by=lambda edit: edit[0])
    return (st.tuples(st.one_of(edits)) | several).map(edited)
