"""Worked examples with some inputs pushed to the ends of their ranges."""

import json
import math
from pathlib import Path

from hypothesis import strategies as st

from wearline.sdk import Refusal

EXTREMES = [0, 5e-324, 1e-300, 1e-30, 1e-3, 0.3, 0.5, 1 - 1e-16, 1, 3, 100, 1e9, 1e30, 1e300, -1, -1e300]
LAWS = {
    "exponential": ["rate"],
    "normal": ["mean", "sd"],
    "truncated-normal": ["mode", "sd"],
    "lognormal": ["median", "log_sd"],
    "weibull": ["scale", "shape"],
    "gumbel": ["location", "scale"],
    "uniform": ["low", "high"],
}
NUMBERS = st.sampled_from(EXTREMES)


def examples(method_id):
    file = Path(__file__).parents[3] / "fixtures" / "methods" / f"{method_id.partition('.')[0]}.json"
    cases = json.loads(file.read_text(encoding="utf-8"))
    return [case["inputs"] for case in cases if case["method"] == method_id and "expected" in case]


def _values(schema):
    schema = schema.get("anyOf", [schema])[0]
    if "enum" in schema:
        return st.sampled_from(schema["enum"])
    if "oneOf" in schema:
        return st.one_of(
            st.fixed_dictionaries({"kind": st.just(kind), **dict.fromkeys(names, NUMBERS)})
            for kind, names in LAWS.items()
        )
    return {"boolean": st.booleans(), "array": st.lists(NUMBERS, max_size=2)}.get(schema.get("type"), NUMBERS)


def awkward(model, starts):
    """Instances of `model`: one of `starts`, with every drawn change that the schema lets through."""
    fields = model.model_json_schema()["properties"]
    changes = st.one_of(st.tuples(st.just(name), _values(schema)) for name, schema in fields.items())

    def apply(given, changed):
        parsed = model.parse(given)
        for name, value in changed:
            try:
                parsed = model.parse({**given, name: value})
            except Refusal:
                continue
            given = {**given, name: value}
        return parsed

    return st.builds(apply, st.sampled_from(starts), st.lists(changes, min_size=2, max_size=6))


def run(method, given, **changes):
    return method(method.inputs.parse({**given, **changes}))


def or_unlimited(life):
    return math.inf if life is None else life
