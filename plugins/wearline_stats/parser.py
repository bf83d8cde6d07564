"""Reads a user's formula by this grammar, and by nothing else:

    expr   = term { ("+" | "-") term }
    term   = unary { ("*" | "/") unary }
    unary  = ("+" | "-") unary | power
    power  = atom [ ("^" | "**") unary ]
    atom   = number | name | "pi" | function "(" expr { "," expr } ")" | "(" expr ")"

Only brackets make it recurse, so their limit bounds the stack.
"""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from wearline.sdk import Refusal, Text
from wearline_stats.formula import FUNCTIONS_OF_MANY, FUNCTIONS_OF_ONE, Formula, Operation, Step

MAX_CHARACTERS = 500
MAX_DEPTH = 30

_FUNCTIONS = frozenset({*FUNCTIONS_OF_ONE, *FUNCTIONS_OF_MANY})
RESERVED_NAMES = _FUNCTIONS | {"pi"}

_TOKEN = re.compile(
    r"""(?P<number> (?: [0-9]+ (?: \.[0-9]* )? | \.[0-9]+ ) (?: [eE][+-]?[0-9]+ )? )
      | (?P<name> [A-Za-z][A-Za-z0-9_]* )
      | (?P<symbol> \*\* | [-+*/^(),] )
      | (?P<stray> [^ ] )""",
    re.VERBOSE,
)


class _Token(NamedTuple):
    kind: str | None
    text: str
    position: int

    def refusal(self, reason: str) -> Refusal:
        return Refusal("formula", Text("at character {position}: {reason}", position=self.position, reason=reason))

    def unexpected(self, wanted: str) -> Refusal:
        if self.kind == "stray":
            return self.refusal(Text("{text} cannot be part of a formula", text=repr(self.text)))
        return self.refusal(
            Text(
                "expected {wanted}, found {text}", wanted=wanted, text=repr(self.text) if self.text else Text("the end")
            )
        )


def parse(text: str, variables: Collection[str]) -> Formula:
    """Raises a `Refusal` that says where the first fault is."""
    if len(text) > MAX_CHARACTERS:
        raise Refusal(
            "formula",
            Text("has {count:,} characters; the limit is {characters}", count=len(text), characters=MAX_CHARACTERS),
        )
    return _Parser(text, variables).formula()


class _Parser:
    def __init__(self, text: str, variables: Collection[str]) -> None:
        tokens = [_Token(found.lastgroup, found[0], found.start() + 1) for found in _TOKEN.finditer(text)]
        self._unread = [_Token("end", "", len(text) + 1), *reversed(tokens)]
        self._variables = variables
        self._steps: list[Step] = []
        self._depth = 0

    def formula(self) -> Formula:
        self._expression()
        if self._unread[-1].kind != "end":
            raise self._unread[-1].unexpected(Text("an operator such as *"))
        return Formula(tuple(self._steps))

    def _take(self, *symbols: str) -> _Token | None:
        return self._unread.pop() if self._unread[-1].text in symbols else None

    def _expression(self) -> None:
        self._term()
        while operator := self._take("+", "-"):
            self._term()
            self._steps.append(Operation(operator.text, 2, operator.position))

    def _term(self) -> None:
        self._signs_and_powers()
        while operator := self._take("*", "/"):
            self._signs_and_powers()
            self._steps.append(Operation(operator.text, 2, operator.position))

    def _signs_and_powers(self) -> None:
        """`unary` and `power` together. Both bind from the right, so they wait until the last atom is read."""
        waiting = []
        while True:
            while sign := self._take("+", "-"):
                if sign.text == "-":
                    waiting.append(Operation("-", 1, sign.position))
            self._atom()
            if not (operator := self._take("^", "**")):
                break
            waiting.append(Operation(operator.text, 2, operator.position))
        self._steps += reversed(waiting)

    def _atom(self) -> None:
        token = self._unread.pop()
        if token.kind == "number":
            if math.isinf(number := float(token.text)):
                raise token.refusal(Text("the number is too large"))
            self._steps.append(number)
        elif token.text == "(":
            self._bracket(token)
        elif token.text in _FUNCTIONS:
            self._call(token)
        elif token.kind == "name":
            self._steps.append(self._named(token))
        else:
            raise token.unexpected(Text("a number, a name or '('"))

    def _named(self, name: _Token) -> float | str:
        is_called = self._unread[-1].text == "("
        if name.text == "log" and (is_called or name.text not in self._variables):
            raise name.refusal(Text("log could mean either base; write ln or log10"))
        if name.text == "pi":
            return math.pi
        if name.text in self._variables:
            return name.text
        if is_called:
            raise name.refusal(
                Text(
                    "{text} is not a function; there are {functions}",
                    text=name.text,
                    functions=Text(", ").join(sorted(_FUNCTIONS)),
                )
            )
        raise name.refusal(Text("{text} is not one of the variables", text=name.text))

    def _call(self, function: _Token) -> None:
        if not (opening := self._take("(")):
            raise self._unread[-1].unexpected(Text("'(' after {text}", text=function.text))
        arguments = self._bracket(opening, is_list=True)
        if function.text in FUNCTIONS_OF_ONE:
            if arguments != 1:
                raise function.refusal(Text("{text} takes one argument", text=function.text))
            self._steps.append(Operation(function.text, 1, function.position))
        elif arguments < 2:
            raise function.refusal(Text("{text} takes two or more arguments", text=function.text))
        else:
            self._steps += [Operation(function.text, 2, function.position)] * (arguments - 1)

    def _bracket(self, opening: _Token, *, is_list: bool = False) -> int:
        """Read up to the closing bracket, and count the expressions inside."""
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise opening.refusal(Text("brackets are nested more than {max_depth} deep", max_depth=MAX_DEPTH))
        self._expression()
        count = 1
        while is_list and self._take(","):
            self._expression()
            count += 1
        if not self._take(")"):
            raise self._unread[-1].unexpected(Text("an operator or ')'"))
        self._depth -= 1
        return count
