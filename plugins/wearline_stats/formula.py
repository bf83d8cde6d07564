"""A user's formula as data: a list of arithmetic steps, worked through on a stack. Nothing here runs it as code."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wearline.sdk import Refusal, Text

Floats = NDArray[np.float64]

# What is undefined becomes NaN, which no later step can hide, as min(x, 1/0) would hide an infinity.
# An overflow stays infinite, since 1/(1 + exp(1000)) has a true value.


def _divide(top: Floats, bottom: Floats) -> Floats:
    return np.where(bottom == 0, np.nan, top / bottom)


def _power(base: Floats, exponent: Floats) -> Floats:
    undefined = np.isnan(base) | np.isnan(exponent) | ((base == 0) & (exponent < 0))
    return np.where(undefined, np.nan, base**exponent)


FUNCTIONS_OF_ONE: Mapping[str, Callable[..., Any]] = {
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": lambda x: np.where(x > 0, np.log(x), np.nan),
    "log10": lambda x: np.where(x > 0, np.log10(x), np.nan),
    "abs": np.abs,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
}
FUNCTIONS_OF_MANY: Mapping[str, Callable[..., Any]] = {"min": np.minimum, "max": np.maximum}

_UNARY: Mapping[str, Callable[..., Any]] = {**FUNCTIONS_OF_ONE, "-": np.negative}
_BINARY: Mapping[str, Callable[..., Any]] = {
    **FUNCTIONS_OF_MANY,
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": _divide,
    "^": _power,
    "**": _power,
}


class Operation(NamedTuple):
    symbol: str
    operands: int
    position: int
    """Of its first character in the text, from 1."""


Step = float | str | Operation
"""Push a number, push a variable, or replace the operands on top of the stack with their result."""


@dataclass(frozen=True)
class Formula:
    steps: tuple[Step, ...]

    @property
    def names(self) -> frozenset[str]:
        """The variables that it uses."""
        return frozenset(step for step in self.steps if isinstance(step, str))

    def evaluate(self, values: Mapping[str, ArrayLike]) -> Floats:
        """A result for each set of values, NaN or infinite where there is no finite real one."""
        with np.errstate(all="ignore"):
            _, result = deque(self._work_through(values), maxlen=1).pop()
        return np.broadcast_to(result, np.broadcast_shapes(*map(np.shape, values.values())))

    def evaluate_finite(self, values: Mapping[str, Floats], advice: str = "") -> Floats:
        """As `evaluate`, for arrays of one length, but refusing the formula unless every result is finite."""
        results = self.evaluate(values)
        if not np.isfinite(results).all():
            raise Refusal(
                "formula",
                Text(
                    "has no finite real value: {first_fault}{advice}",
                    first_fault=self.first_fault(values),
                    advice=advice,
                ),
            )
        return results

    def first_fault(self, values: Mapping[str, Floats]) -> str:
        """In words, where the first result that is not finite goes wrong."""
        index = np.argmin(np.isfinite(self.evaluate(values)))
        point = {name: float(column[index]) for name, column in values.items()}
        with np.errstate(all="ignore"):
            faults = [(step, value) for step, value in self._work_through(point) if not np.isfinite(value)]
        step, value = next((fault for fault in faults if np.isnan(fault[1])), faults[0])
        what = (
            Text("'{symbol}' at character {position}", symbol=step.symbol, position=step.position)
            if isinstance(step, Operation)
            else step
        )
        used = Text(", ").join(
            Text("{name} = {number:.6g}", name=name, number=number)
            for name, number in point.items()
            if name in self.names
        )
        return Text(
            "{what} {value}{value2}",
            what=what,
            value=Text("is undefined") if np.isnan(value) else Text("overflows"),
            value2=Text(" when {used}", used=used) if used else "",
        )

    def _work_through(self, values: Mapping[str, ArrayLike]) -> Iterator[tuple[Step, Floats]]:
        stack: list[Floats] = []
        for step in self.steps:
            if not isinstance(step, Operation):
                stack.append(np.asarray(values[step] if isinstance(step, str) else step, dtype=float))
            elif step.operands == 1:
                stack[-1] = _UNARY[step.symbol](stack[-1])
            else:
                stack[-2:] = [_BINARY[step.symbol](*stack[-2:])]
            yield step, stack[-1]
