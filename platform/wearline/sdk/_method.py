"""Methods: typed pure functions that `wearline calc` and the part types call."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar, get_args, get_type_hints

from wearline.sdk._schema import Inputs, Outputs, Refusal

In = TypeVar("In", bound=Inputs)
Out = TypeVar("Out", bound=Outputs)


@dataclass(frozen=True)
class Method(Generic[In, Out]):
    """One calculation. Make it with `@method` or `@batch_method`; call it with its inputs."""

    id: str
    answers: str
    notes: str
    inputs: type[In]
    outputs: type[Out]
    _run: Callable[[Sequence[In]], Sequence[Out]]

    def __call__(self, given: In) -> Out:
        return self.many([given])[0]

    def many(self, given: Sequence[In]) -> Sequence[Out]:
        try:
            return self._run(given) if given else []
        except (OverflowError, ZeroDivisionError) as error:
            raise Refusal("inputs", "are too large or too small to compute with") from error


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
