"""Methods: typed pure functions that `wearline calc` and the part types call."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.metadata import entry_points
from typing import Any, Generic, Self, TypeVar, get_args, get_type_hints

from wearline.sdk._charts import Chart
from wearline.sdk._schema import Inputs, Outputs, Refusal
from wearline.sdk._text import Text

In = TypeVar("In", bound=Inputs)
Out = TypeVar("Out", bound=Outputs)


@dataclass(frozen=True)
class Method(Generic[In, Out]):
    """One calculation. Make it with `@method` or `@batch_method`; call it with its inputs, or a dict of them."""

    id: str
    answers: str
    notes: str
    inputs: type[In]
    outputs: type[Out]
    _run: Callable[[Sequence[In]], Sequence[Out]]
    examples: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, compare=False)
    charts: Callable[[In, Out], Sequence[Chart]] | None = None

    def illustrated(
        self,
        *,
        examples: Mapping[str, Mapping[str, Any]] | None = None,
        charts: Callable[[In, Out], Sequence[Chart]] | None = None,
    ) -> Self:
        """A copy for the workbench: with the inputs of worked examples by title, and a function that draws a result."""
        return replace(self, examples=examples or self.examples, charts=charts or self.charts)

    def __call__(self, given: In | dict[str, Any]) -> Out:
        return self.many([self.inputs.parse(given) if isinstance(given, dict) else given])[0]

    def many(self, given: Sequence[In]) -> Sequence[Out]:
        try:
            return self._run(given) if given else []
        except (OverflowError, ZeroDivisionError) as error:
            raise Refusal("inputs", Text("are too large or too small to compute with")) from error


def method(id: str, *, answers: str) -> Callable[[Callable[[In], Out]], Method[In, Out]]:
    """Make a method of a function from its inputs to its outputs. Its docstring becomes the method's notes."""

    def decorate(function: Callable[[In], Out]) -> Method[In, Out]:
        inputs, outputs = get_type_hints(function).values()
        notes = inspect.getdoc(function) or ""
        return Method(id, answers, notes, inputs, outputs, lambda given: [function(one) for one in given])

    return decorate


def batch_method(id: str, *, answers: str) -> Callable[[Callable[[Sequence[In]], Sequence[Out]]], Method[In, Out]]:
    """As `method`, for a vectorised function from a sequence of inputs to their outputs, in order."""

    def decorate(function: Callable[[Sequence[In]], Sequence[Out]]) -> Method[In, Out]:
        inputs, outputs = (get_args(hint)[0] for hint in get_type_hints(function).values())
        return Method(id, answers, inspect.getdoc(function) or "", inputs, outputs, function)

    return decorate


@cache
def find_method(id: str) -> Method[Any, Any]:
    """Another plugin's method. The id must begin with the name of that plugin's entry point, as `life.fit` does.

    Raises a `Refusal` that names what is missing, so a part that needs the method is `unknown` and says why.
    """
    plugin = id.partition(".")[0]
    entries = entry_points(group="wearline", name=plugin)
    entry = min(entries, key=lambda one: one.dist is None or one.dist.name != "wearline", default=None)
    if entry is None:
        raise Refusal(id, Text("this method needs the plugin “{plugin}”, which is not installed", plugin=plugin))
    try:
        offered: dict[str, Method[Any, Any]] = {
            one.id: one for one in getattr(entry.load(), "wearline_methods", list)()
        }
    except Exception as error:
        raise Refusal(id, Text("this method needs the plugin “{plugin}”, which did not load", plugin=plugin)) from error
    if id not in offered:
        raise Refusal(id, Text("the plugin “{plugin}” has no such method", plugin=plugin))
    return offered[id]
