"""Sentences that keep their template and values, so that each reader can be given them in their own language."""

import math
import sys
from collections.abc import Callable, Iterable
from datetime import date
from functools import lru_cache
from string import Formatter
from typing import Any, SupportsIndex

Recipe = Any
"""How to say something, as JSON. A string or a number stands for itself, and a list is one of:

    [package, template, {name: recipe}]    or, for a count, [package, [singular, plural], {name: recipe}]
    [FIGURE, digits, unit]    [DAY, ISO date]    [LIST, recipes]    [JOINED, separator, recipes]

Recipes are stored, so these forms may be added to and never changed.
"""
FIGURE, DAY, LIST, JOINED = "#", "@", "&", "+"

_NUMBERS = (int, float)
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_STYLES: dict[str, Callable[[str], str]] = {
    "capital": lambda words: words[:1].upper() + words[1:],
    "lower": lambda words: words if words[1:2].isupper() else words[:1].lower() + words[1:],
    "unbroken": lambda words: words.replace(" ", "\N{NO-BREAK SPACE}"),
}


class Language:
    """Puts recipes into English. The platform has a subclass for all other languages."""

    def say(self, recipe: Recipe, style: str = "") -> str:
        if style in _STYLES:
            return _STYLES[style](self.say(recipe))
        match recipe:
            case str():
                return recipe
            case int() | float():
                return self.number(format(recipe, style))
            case ["#", digits, unit]:
                return self.figure(digits, self.say(unit))
            case ["@", day]:
                return self.day(date.fromisoformat(day), style)
            case ["&", items]:
                return self.listed([self.say(one, style) for one in items])
            case ["+", separator, items]:
                return self.say(separator).join(map(self.say, items))
        return self.sentence(*recipe)

    def sentence(self, package: str, template: str | list[str], values: dict[str, Recipe]) -> str:
        return self.fill(template if isinstance(template, str) else template[values["count"] != 1], values)

    def fill(self, template: str, values: dict[str, Recipe]) -> str:
        return "".join(words + self.say(values[name], style) if name else words for words, name, style in cut(template))

    def number(self, digits: str) -> str:
        return digits

    def figure(self, digits: str, unit: str) -> str:
        return f"{digits} {unit[:-1] if digits == '1' and unit in ('years', 'months', 'days') else unit}".strip()

    def day(self, day: date, style: str) -> str:
        if style not in ("", "short"):
            return format(day, style)
        return f"{day.day} {_MONTHS[day.month - 1][: 3 if style else None]} {day.year}"

    def listed(self, items: list[str]) -> str:
        return " and ".join([", ".join(items[:-1]), items[-1]]) if len(items) > 1 else "".join(items)


ENGLISH = Language()


def reader() -> Language | None:
    """The language of whoever is reading, unless it is English. The platform puts its own function here."""
    return None


class Text(str):
    """`Text("{point} reads {value}.", point=name, value=figure(3.2, "mm"))` is that sentence, as an English `str`.

    A page shows it in its reader's language, from the catalogue of the package that made it. The template must be a
    literal. `+` and `Text(" ").join` keep that ability; f-strings and the other methods of `str` give plain English.
    """

    __slots__ = ("_recipe",)
    _recipe: Recipe

    def __new__(cls, template: str, /, **values: object) -> "Text":
        module = sys._getframe(1).f_globals.get("__name__", "")
        return _filled(module, template, template, values) if values else _constant(module, template)

    @staticmethod
    def plural(singular: str, plural: str, /, *, count: int, **values: object) -> "Text":
        """Words that depend on a whole number: `Text.plural("{count} stop", "{count} stops", count=3)`."""
        module = sys._getframe(1).f_globals.get("__name__", "")
        return _filled(module, [singular, plural], singular if count == 1 else plural, {"count": count, **values})

    def join(self, pieces: Iterable[str], /) -> "Text":
        if not (pieces := list(pieces)):
            return _NOTHING
        recipes = [one._recipe if type(one) is Text else one for one in pieces]
        text = str.__new__(Text, str.join(self, pieces))
        text._recipe = recipes[0] if len(recipes) == 1 else [JOINED, self._recipe, recipes]
        return text

    def __add__(self, other: str, /) -> "Text":
        return _NOTHING.join((self, other)) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str, /) -> "Text":
        return _NOTHING.join((other, self)) if isinstance(other, str) else NotImplemented

    def __getitem__(self, key: SupportsIndex | slice, /) -> str:
        """Cutting it to a length that it does not exceed loses nothing."""
        part = str.__getitem__(self, key)
        return self if part == self else part

    def __str__(self) -> str:
        language = reader()
        return language.say(self._recipe) if language else str.__str__(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return made, (str.__str__(self), self._recipe)


def made(english: str, recipe: Recipe) -> Text:
    text = str.__new__(Text, english)
    text._recipe = recipe
    return text


def declared(package: str, words: str) -> str:
    """A name or a label that a plugin gives as a plain string, to be looked up in its catalogue all the same."""
    if isinstance(words, Text) or not any(map(str.isalpha, words)):
        return words
    return made(words, [package, words.replace("{", "{{").replace("}", "}}"), {}])


def besides(text: str, said: str) -> str:
    """`text` less the sentences that `said` holds too, so that a page says nothing twice."""
    rest = [one for one in _sentences(text) if one not in said]
    for known in _sentences(said):
        rest = [
            one if isinstance(one, Text) else one.replace(f"{known} ", "").removesuffix(f" {known}") for one in rest
        ]
    return Text(" ").join(rest)


def _sentences(text: str) -> list[str]:
    """The pieces that `Text(" ").join` was given, however deeply. Any other string is one piece."""
    match getattr(text, "_recipe", None):
        case ["+", " ", recipes]:
            return [
                piece
                for one in recipes
                for piece in _sentences(one if isinstance(one, str) else made(ENGLISH.say(one), one))
            ]
    return [text] if text else []


@lru_cache(maxsize=4096)
def cut(template: str) -> tuple[tuple[str, str, str], ...]:
    """Each run of words, with the name and the style of the value that follows it."""
    pieces = list(Formatter().parse(template))
    for _words, name, style, conversion in pieces:
        if name is not None and (conversion or not name.isidentifier() or "{" in (style or "")):
            raise ValueError(f"a template takes only {{name}} and {{name:format}}, unlike {template!r}")
    return tuple((words, name or "", style or "") for words, name, style, _conversion in pieces)


@lru_cache(maxsize=4096)
def _constant(module: str, template: str) -> Text:
    """Bare punctuation needs no catalogue."""
    text = _filled(module, template, template, {})
    return text if any(map(str.isalpha, template)) else made(bare := ENGLISH.fill(template, {}), bare)


def _filled(module: str, forms: str | list[str], template: str, values: dict[str, Any]) -> Text:
    """Every assessment makes dozens, so the common values are dealt with here and not by `ENGLISH.say`."""
    said, recipes = [], {}
    for name, value in values.items():
        kind = type(value)
        recipes[name] = value._recipe if kind is Text else value if kind is str or kind is int else _recipe_of(value)
    for words, name, style in cut(template):
        said.append(words)
        if name:
            value = values[name]
            if isinstance(value, str) and not style:
                said.append(value)
            elif type(value) is list and not style and all(isinstance(one, str) for one in value):
                said.append(ENGLISH.listed(value))
            else:
                recipe = recipes[name]
                said.append(format(recipe, style) if type(recipe) in _NUMBERS else ENGLISH.say(recipe, style))
    text = str.__new__(Text, "".join(said))
    text._recipe = [module.partition(".")[0], forms, recipes]
    return text


def _recipe_of(value: Any) -> Recipe:
    kind = type(value)
    if kind is str or kind is int:
        return value
    if kind is Text:
        return value._recipe
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, date):
        return [DAY, date.isoformat(value)]
    if isinstance(value, list | tuple):
        return [LIST, [_recipe_of(one) for one in value]]
    if kind.__module__ == "numpy":
        return _recipe_of(value.tolist())
    words = str(value)  # A `Refusal` gives a `Text`.
    return words._recipe if isinstance(words, Text) else str.__str__(words)


_NOTHING = Text("")
