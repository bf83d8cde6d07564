"""Plans of experiments and the terms of their models, coded so that −1 is a factor's low value and +1 its high."""

import math
from itertools import combinations, product
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Design = Literal["full", "half", "composite"]
Model = Literal["linear", "interactions", "quadratic"]
Floats = NDArray[np.float64]


def coded_runs(design: Design, factors: int) -> Floats:
    """A row for each run and a column for each factor."""
    if design == "full":
        return np.array(list(product((-1.0, 1.0), repeat=factors)))[:, ::-1]
    if design == "half":
        others = coded_runs("full", factors - 1)
        return np.column_stack([others, others.prod(axis=1)])
    arm = star_arm(factors)
    return np.vstack([_core(factors), np.kron(np.eye(factors), [[-arm], [arm]]), np.zeros(factors)])


def star_arm(factors: int) -> float:
    """The distance of the star runs from the centre that makes a composite plan orthogonal."""
    core = len(_core(factors))
    return math.sqrt((math.sqrt((core + 2 * factors + 1) * core) - core) / 2)


def terms(model: Model, coded: Floats) -> Floats:
    """A column for each coefficient: the constant, the factors, their pairs, their squares."""
    factors = list(coded.T)
    columns = [np.ones(len(coded)), *factors]
    if model != "linear":
        columns += [one * other for one, other in combinations(factors, 2)]
    if model == "quadratic":
        columns += [one * one for one in factors]
    return np.column_stack(columns)


def _core(factors: int) -> Floats:
    return coded_runs("half" if factors == 5 else "full", factors)
