"""The network that turns features into quantiles of life. `python -m training` makes its weights.

`evaluate` uses only what numpy and torch spell alike, so that what is trained is what is run.
"""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wearline.maths.trend.arrays import Floats

LEVELS = (0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98)
"""The probabilities at which the network gives ln(residual life / age)."""
WEIGHTS_FILE = Path(__file__).with_name("weights.npz")

_MOST_PRODUCTS = 2**18

Tensor = Any
"""An array of numpy's or of torch's."""


def evaluate(
    weights: Mapping[str, Tensor],
    own: Tensor,
    siblings: tuple[Tensor, Tensor, Tensor] | None,
    activation: Callable[[Tensor], Tensor],
) -> tuple[Tensor, Tensor | None]:
    """The quantiles as [level, path], and the share of heed that each sibling got, as [slot, path]."""

    def layer(name: str, inputs: Tensor) -> Tensor:
        return weights[name] @ inputs + weights[f"{name} bias"]

    hidden, heed = layer("own", own), None
    if siblings is not None:
        group, pairs, stands_for = siblings
        context = layer("own context", own) + weights["group context"] @ group
        each = (weights["pair"] @ pairs.reshape(len(pairs), -1)).reshape(-1, *stands_for.shape) + context[:, None]
        views = layer("view", activation(each).reshape(len(each), -1)).reshape(-1, *stands_for.shape)
        heed = _positive(views[0]) ** 3 * stands_for
        heed = heed / (heed.sum(0) + 1e-12)
        mean = (heed * views).sum(1)
        spread = ((heed * (views - mean[:, None]) ** 2).sum(1) + 1e-4) ** 0.5 - 0.01
        hidden = hidden + weights["group"] @ group + weights["mean"] @ mean + weights["spread"] @ spread
    state = activation(hidden)
    for name in ("first", "second"):
        state = state + activation(layer(name, state))
    answer = layer("answer", state) + weights["direct"] @ hidden
    # The first row is the median. The others are steps away from it, so the quantiles cannot cross.
    return answer[0] + weights["steps"] @ _positive(answer[1:]), heed


def _positive(amount: Tensor) -> Tensor:
    return ((amount * amount + 0.25) ** 0.5 + amount) / 2


def run(own: Floats, siblings: tuple[Floats, Floats, Floats] | None) -> tuple[Floats, Floats | None]:
    """`evaluate`, with the shipped weights."""
    return evaluate(_weights(), own, siblings, _silu)


class _Matrix(NamedTuple):
    """Multiplies a few columns at a time. BLAS would share a larger product among threads, whose waiting for each
    other makes it ten times slower on a busy machine.
    """

    entries: Floats

    def __matmul__(self, columns: Floats) -> Floats:
        width = _MOST_PRODUCTS // self.entries.size // 16 * 16
        product = np.empty((len(self.entries), columns.shape[1]), np.float32)
        for start in range(0, columns.shape[1], width):
            np.matmul(self.entries, columns[:, start : start + width], out=product[:, start : start + width])
        return product


def _silu(amount: Floats) -> Floats:
    half = amount / 2
    result: Floats = np.tanh(half)
    result *= half
    result += half
    return result


@cache
def _weights() -> dict[str, Tensor]:
    with np.load(WEIGHTS_FILE) as file:
        return {name: array if name.endswith("bias") else _Matrix(array) for name, array in file.items()}
