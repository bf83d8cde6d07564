"""The inputs that `stats.propagate` and `stats.monte-carlo` share: a formula of random variables, and a limit."""

import re
from typing import Literal

from pydantic import Field, field_validator

from wearline.sdk import Inputs, Text
from wearline.sdk.distributions import Distribution
from wearline_stats.formula import Formula
from wearline_stats.parser import MAX_CHARACTERS, MAX_DEPTH, RESERVED_NAMES, parse

MAX_VARIABLES = 20


class Variable(Inputs):
    name: str = Field(max_length=32, description="As the formula spells it: a letter, then letters, digits or _.")
    distribution: Distribution = Field(description="How it scatters.")

    @field_validator("name")
    @classmethod
    def _check_name(cls, name: str) -> str:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            raise ValueError("must be a letter from A to Z, then any such letters, digits or _")
        if name in RESERVED_NAMES:
            raise ValueError("already means something in a formula")
        return name


class RandomFormulaInputs(Inputs):
    formula: str = Field(
        max_length=MAX_CHARACTERS,
        description="Arithmetic on the variables with + - * / ^, brackets, pi, sqrt, exp, ln, log10, abs, sin, cos, "
        f"tan (in radians), min and max. At most {MAX_CHARACTERS} characters, and brackets {MAX_DEPTH} deep.",
    )
    variables: list[Variable] = Field(
        min_length=1, max_length=MAX_VARIABLES, description="The random quantities in it, taken as independent."
    )
    probability: float = Field(
        0.5, ge=1e-6, le=1 - 1e-6, description="The chance that the result stays below the quantile to be found."
    )
    limit: float | None = Field(None, description="The value of the result at which the part fails.")
    direction: Literal["up", "down"] = Field("up", description="Whether it fails above the limit, or below it.")

    @field_validator("variables")
    @classmethod
    def _check_names_differ(cls, variables: list[Variable]) -> list[Variable]:
        names = [variable.name for variable in variables]
        for index, name in enumerate(names):
            if name in names[:index]:
                raise ValueError(f"item {index + 1} repeats the name {name}")
        return variables

    def parsed(self) -> tuple[Formula, list[str]]:
        """The formula, and a warning for each variable that it leaves out."""
        names = [variable.name for variable in self.variables]
        formula = parse(self.formula, names)
        return formula, [
            Text("The formula does not use {name}.", name=name) for name in names if name not in formula.names
        ]
