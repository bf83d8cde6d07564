"""The comparison with a release fails for each kind of break, and passes what only adds."""

from dataclasses import replace
from types import SimpleNamespace
from typing import Annotated, Literal

import click
import pytest
from pydantic import Field, create_model

from tests.release import surface
from tests.release.promises import broken
from wearline import sdk
from wearline.api.v1 import api
from wearline.cli.main import main
from wearline.exchange.parsing.kinds import KINDS, READINGS, Column
from wearline.sdk import _hooks

IMPORT = main.commands["import"]
DATES = next(one for one in IMPORT.params if one.name == "dates")


def flags(*params):
    return lambda patch: patch.setattr(IMPORT, "params", list(params))


def columns(*listed):
    return lambda patch: patch.setitem(KINDS, "readings", replace(READINGS, listed=listed))


def without_readings(patch):
    document = api.get_openapi_schema(path_prefix="/api/v1/")
    del document["paths"]["/api/v1/readings"]["post"]
    patch.setattr(api, "get_openapi_schema", lambda path_prefix: document)


def figure(function):
    return lambda patch: patch.setattr(sdk, "figure", function)


@pytest.mark.parametrize(
    ("section", "change", "complaint"),
    [
        (surface.commands, lambda patch: patch.delitem(main.commands, "beat"), "gone: command wearline beat"),
        (surface.commands, flags(*(one for one in IMPORT.params if one is not DATES)), "import --dates: value"),
        (surface.commands, lambda patch: patch.setattr(DATES, "type", click.Choice(["day-first"])), "= month-first"),
        (surface.commands, flags(*IMPORT.params, click.Option(["--site"], required=True)), "import needs --site"),
        (surface.commands, flags(*IMPORT.params, click.Option(["--site"])), None),
        (surface.routes, without_readings, "gone: route POST /api/v1/readings takes[] value"),
        (
            surface.columns,
            columns(*(one for one in READINGS.listed if one.name != "initial")),
            "gone: file readings initial",
        ),
        (surface.columns, columns(*READINGS.listed, Column("gauge", is_required=True)), "readings needs gauge"),
        (surface.columns, columns(*READINGS.listed, Column("gauge")), None),
        (
            surface.sdk,
            lambda patch: patch.setattr(sdk, "__all__", [name for name in sdk.__all__ if name != "method"]),
            "gone: wearline.sdk.method",
        ),
        (surface.sdk, lambda patch: patch.setattr(sdk, "PROBABILITIES", (0.1, 0.9)), "PROBABILITIES is"),
        (surface.sdk, lambda patch: patch.delattr(_hooks, "wearline_templates"), "gone: hook wearline_templates"),
        (surface.sdk, lambda patch: patch.setattr(sdk.History, "point", lambda self, tag: 0), "History.point(name)"),
        (surface.sdk, figure(lambda value, *, unit="", digits=3: ""), "figure(unit) comes at 2"),
        (surface.sdk, figure(lambda value, unit="", *, digits=4: ""), "figure(digits) defaults to 3"),
        (surface.sdk, figure(lambda value, unit="", *, digits=3, locale: ""), "figure needs locale"),
        (surface.sdk, figure(lambda value=0, unit="", *, digits=3, locale="": ""), None),
    ],
)
def test_a_change_to_the_product(section, change, complaint, monkeypatch):
    released = set(section())
    change(monkeypatch)
    found = broken(released, section())
    assert any(complaint in line for line in found) if complaint else found == []


def method(id="wear.rate", row=None, gives=None, **takes):
    """The surface of a small method, with these fields changed; `None` takes one out."""

    def model(base, fields):
        return create_model("Model", __base__=base, **{name: one for name, one in fields.items() if one})

    rows = list[model(sdk.Inputs, {"age": (float, ...)} | (row or {}))]
    usual = {"rows": (rows, ...), "limit": (float | None, None), "shape": (Literal["linear", "power"], "linear")}
    inputs, outputs = model(sdk.Inputs, usual | takes), model(sdk.Outputs, {"life": (float, ...)} | (gives or {}))
    return surface.plugin(SimpleNamespace(methods={id: SimpleNamespace(inputs=inputs, outputs=outputs)}, part_types={}))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"id": "wear.pace"}, "gone: method wear.rate takes"),
        ({"limit": None}, "gone: method wear.rate takes limit"),
        ({"limit": (int | None, None)}, "limit: number"),
        ({"limit": (float, ...)}, "needs limit"),
        ({"limit": (Annotated[float, Field(gt=0)] | None, None)}, "needs exclusiveMinimum 0"),
        ({"shape": (Literal["linear"], "linear")}, "shape = power"),
        ({"shape": (Literal["linear", "power"], "power")}, 'defaults to "linear"'),
        ({"row": {"age": None}}, "rows[] age"),
        ({"row": {"value": (float, ...)}}, "needs value"),
        ({"gives": {"life": None}}, "gives life"),
        ({"gives": {"life": (float | None, ...)}}, "gives life: number"),
        ({"shape": (Literal["linear", "power", "auto"], "linear"), "note": (str, "")}, None),
        ({"row": {"age": (float, 0)}, "gives": {"rate": (float, ...)}}, None),
    ],
)
def test_a_change_to_a_schema(change, complaint):
    found = broken(method(), method(**change))
    assert any(complaint in line for line in found) if complaint else found == []
