"""Checks that span several inputs. Each refuses under the name of the input to mend."""

import math

from wearline.sdk._schema import Inputs, Refusal
from wearline.sdk._text import Text


def needed(given: Inputs, name: str, reason: str) -> float:
    """The value of an optional input that this case cannot do without. `reason` goes on from "is required"."""
    value: float | None = getattr(given, name)
    if value is None:
        raise Refusal(name, Text("is required {reason}", reason=reason))
    return value


def all_or_none(given: Inputs, *names: str) -> list[float] | None:
    """The values of a group that is given whole or not at all."""
    present = Text(" and ").join(name for name in names if getattr(given, name) is not None)
    return [needed(given, name, Text("with {present}", present=present)) for name in names] if present else None


def computable(value: float, name: str) -> float:
    """A positive result that has neither overflowed nor underflowed; otherwise the input `name` is refused."""
    if not 0 < value < math.inf:
        raise Refusal(name, Text("is too large or too small, beside the other inputs, to compute with"))
    return value
