import json
from pathlib import Path
from typing import Literal

import pytest
from django import forms
from django.template.loader import render_to_string
from hypothesis import given
from hypothesis import strategies as st
from pydantic import Field

from tests.workbench.posting import as_drawn
from wearline.registry import loading
from wearline.registry.labels import label_of
from wearline.sdk import Count, Inputs
from wearline.ui.schema_forms import SchemaFields, describe
from wearline.ui.schema_forms.pasting import read_numbers

PLUGINS = [loading.load(entry) for entry in loading.installed() if loading.package_of(entry)[0] == "wearline"]
METHODS = {name: method for plugin in PLUGINS for name, method in plugin.methods.items()}
TYPES = {name: part_type for plugin in PLUGINS for name, part_type in plugin.part_types.items()}
FIXTURES = sorted((Path(__file__).parents[2] / "fixtures" / "methods").glob("*.json"))
CASES = [case for file in FIXTURES for case in json.loads(file.read_text(encoding="utf-8")) if "expected" in case]


def drawn(schema, values):
    form, fields = forms.Form(), SchemaFields(schema)
    fields.add_to(form, values)
    return render_to_string("ui/schema_fields.html", {"fields": [form[name] for name in fields.names]})


def sent(schema, data):
    form, fields = forms.Form(data), SchemaFields(schema)
    fields.add_to(form, {}, require=False)
    form.is_valid()
    return {name: value for name, value in fields.values(form).items() if value is not None}, form.errors


def leaves_of(value):
    if isinstance(value, dict | list):
        return [one for item in (value.values() if isinstance(value, dict) else value) for one in leaves_of(item)]
    return [value]


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_every_worked_case_gives_the_same_answer_after_a_trip_through_the_form(method):
    schema = method.inputs.model_json_schema()
    for case in (one for one in CASES if one["method"] == method.id):
        values, errors = sent(schema, as_drawn(drawn(schema, case["inputs"])))
        assert not errors, case["title"]
        direct, through = (method(method.inputs.parse(one)) for one in (case["inputs"], values))
        direct, through = (leaves_of(one.model_dump(exclude={"warnings"})) for one in (direct, through))
        assert through == [pytest.approx(one) if isinstance(one, float) else one for one in direct], case["title"]


@pytest.mark.parametrize("part_type", TYPES.values(), ids=TYPES)
def test_every_part_type_has_a_widget_for_each_of_its_inputs(part_type):
    for model in (part_type.parameters, *(kind.fields for kind in part_type.entry_kinds)):
        schema = model.model_json_schema()
        html = drawn(schema, {})
        assert all(f'id="id_{name}"' in html for name in schema["properties"])
        assert "cannot be typed here" not in html
        assert sent(schema, as_drawn(html)) == ({}, {})


class Span(Inputs):
    name: str
    length_m: float
    is_spare: bool = False


class Belt(Inputs):
    drive: Literal["flat", "v"] = "v"
    section: Literal["a", "b"] = Field("a", json_schema_extra={"when": {"drive": ["v"]}})
    groove_mm: float | None = Field(None, json_schema_extra={"when": {"section": ["a"]}})
    count: Count | None = Field(None, ge=1, le=20)
    spans: list[Span] | None = Field(None, max_length=100)
    tags: list[str] | None = None
    limits: dict[str, float] | None = None
    main: Span | None = None


BELT = Belt.model_json_schema()


def test_a_field_that_the_options_do_not_use_is_ignored_along_the_whole_chain():
    assert sent(BELT, {"groove_mm": "3"}) == ({"groove_mm": 3}, {})
    assert sent(BELT, {"drive": "flat", "section": "a", "groove_mm": "nonsense"}) == ({"drive": "flat"}, {})


@pytest.mark.parametrize(
    "pasted",
    [
        "north\t7,25\tyes\r\nsouth\t8\t\r\n",
        "north;7.25;TRUE\n\nsouth;8",
        "Length, m\tIs spare\tName\n7.25\tYes\tnorth\n8\t\tsouth",
        'name,length_m,is_spare\nnorth,"7,25",yes\nsouth,8,',
    ],
)
def test_a_table_pastes_from_a_spreadsheet(pasted):
    spans = [{"name": "north", "length_m": 7.25, "is_spare": True}, {"name": "south", "length_m": 8}]
    assert sent(BELT, {"spans": pasted}) == ({"spans": spans}, {})


@pytest.mark.parametrize(
    ("pasted", "said"),
    [
        ("a\t1\nb\tlong", "Row 2: Length, m: “long” is not a number"),
        ("a\t1,250", "could mean two things"),
        ("a\t1\tperhaps", "not one of: Yes, No"),
        ("a\t1\tno\textra", "Row 1 has more cells"),
        ("Name\tLength, ft\na\t1", "Each heading must be"),
        ("a\t1\n" * 101, "at most 100 rows"),
    ],
)
def test_a_bad_paste_says_where_it_is_wrong(pasted, said):
    assert said in sent(BELT, {"spans": pasted})[1]["spans"][0]


def test_other_shapes_and_long_tables_come_back_as_they_were():
    spans = [{"name": f'<b>"{number}";', "length_m": number + 0.5} for number in range(90)]
    values = {"spans": spans, "tags": ["a, b", "c"], "limits": {"x": 1.5}, "main": spans[0], "count": 3}
    html = drawn(BELT, values)
    assert "<b>" not in html
    assert sent(BELT, as_drawn(html)) == (values, {})


@pytest.mark.parametrize("text", ["1 2,5 30", "1, 2.5, 30", "1;2,5;30", "Load\n1\n2,5\n30\n", "1,2.5,30", "1\t2.5\t30"])
def test_lists_of_numbers_are_read_as_people_write_them(text):
    assert read_numbers(text) == [1, 2.5, 30]


@pytest.mark.parametrize("text", ["1 250\n1 300", "1,250.5", "1,250,000", "O.5\n2"])
def test_a_doubtful_number_is_never_guessed(text):
    with pytest.raises(forms.ValidationError):
        read_numbers(text)


@given(st.text(max_size=40))
def test_any_pasted_text_gives_rows_or_a_message(text):
    values, errors = sent(BELT, {"spans": text})
    assert not (values and errors)


def test_bounds_of_an_optional_count_are_json_schema():
    assert BELT["properties"]["count"]["anyOf"][0] == {"type": "integer", "minimum": 1, "maximum": 20}


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("viscosity_pa_s", "Viscosity, Pa·s"),
        ("speed_m_s", "Speed, m/s"),
        ("cycles_per_h", "Cycles per hour"),
        ("inertia_kg_m2", "Inertia, kg·m²"),
        ("mtbf_h", "MTBF, h"),
    ],
)
def test_labels_carry_units(name, label):
    assert label_of(name, {}) == label


def test_values_are_described_in_words():
    schema = METHODS["system.block-diagram"].inputs.model_json_schema()
    block = {"name": "pump", "distribution": {"kind": "weibull", "scale": 900.0, "shape": 2.0}}
    texts = dict(describe(schema, {"blocks": [block], "structure": {"type": "parallel", "of": ["pump", "fan"]}}))
    assert texts["Structure"] == "Parallel (pump; fan)"
    assert "Weibull: scale 900, shape 2" in texts["Blocks"]


LIVES = [(1200, "failed", 2), (2300, "failed", 3), (3100, "failed", 1), (7000, "survived", 10)]


@pytest.mark.parametrize("gap", ["\t", " ", ";", ", "])
@pytest.mark.parametrize("states", [("failed", "survived"), ("F", "s"), ("1", "0")])
def test_lives_pasted_without_headings_keep_their_counts(gap, states):
    lines = (gap.join([str(age), states[state == "survived"], str(count)]) for age, state, count in LIVES)
    values, errors = sent(METHODS["life.fit"].inputs.model_json_schema(), {"records": "\n".join(lines)})
    assert not errors
    assert [(one["age"], one["state"], one["count"]) for one in values["records"]] == LIVES


@pytest.mark.parametrize(
    ("method", "field", "pasted", "said"),
    [
        ("life.fit", "records", "1200\tfailed\t2\t0\t900", "“900” falls under “Last good age”"),
        ("life.fit", "records", "1200\t-1", "“-1” is not one of"),
        ("system.block-diagram", "blocks", "a\texponential\t0.001\t0.9", "“0.9” falls under “Distribution”"),
        ("system.block-diagram", "blocks", "a\t\t0.9", "“0.9” falls under “Distribution”"),
    ],
)
def test_a_pasted_cell_that_would_be_ignored_is_refused(method, field, pasted, said):
    assert said in sent(METHODS[method].inputs.model_json_schema(), {field: pasted})[1][field][0]
