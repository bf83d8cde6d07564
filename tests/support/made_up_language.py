"""A made-up language: English in Cyrillic letters, from the catalogues that `wearline messages` extracts.

It borrows Ukrainian's code, so Django's and Babel's own words come in those letters too. Whatever a page still shows in
Latin letters has then missed translation.
"""

import json
import re
from contextlib import contextmanager
from functools import cache
from html import unescape
from html.parser import HTMLParser
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

from babel.messages.mofile import write_mo
from django.test import override_settings
from django.utils import translation

from wearline.core import languages
from wearline.registry.host import shared_host
from wearline.ui.messages import catalogue_of

CODE = "uk"

_LATIN, _CYRILLIC = "abcdefghijklmnopqrstuvwxyz", "абцдефгхійклмнопщрстувшжиз"
_LETTERS = str.maketrans(_LATIN + _LATIN.upper(), _CYRILLIC + _CYRILLIC.upper())
_KEPT = re.compile(r"(\{\w+(?::[^}]*)?\}|%(?:\(\w+\))?[.\d]*[sdgfr%]|<[^>]*>|&\w+;)")
_WORD = re.compile(r"[A-Za-z][a-z]+")


def made_up(english):
    return "".join(
        piece if place % 2 else piece.translate(_LETTERS) for place, piece in enumerate(_KEPT.split(english))
    )


def write_catalogue(package, folder, translate=made_up, code=CODE):
    catalogue = catalogue_of(package)
    catalogue.locale, catalogue.fuzzy = code, False
    for message in filter(lambda one: one.id, catalogue):
        forms = [*message.id, *[message.id[1]] * (catalogue.num_plurals - 2)] if message.pluralizable else None
        message.string = tuple(map(translate, forms)) if forms else translate(message.id)
    path = Path(folder, code, "LC_MESSAGES", f"{'django' if package == 'wearline' else package}.mo")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_mo(file, catalogue)


@cache
def _catalogues():
    folder = TemporaryDirectory()
    for package in {"wearline", *(one.module for one in shared_host().catalogue.plugins if one.module)}:
        write_catalogue(package, folder.name)
    return folder


@contextmanager
def speaking():
    """Pages and the code inside speak it."""
    folder = Path(_catalogues().name)
    with (
        override_settings(LANGUAGES=[(CODE, "Made-up")], LANGUAGE_CODE=CODE, LOCALE_PATHS=[folder]),
        mock.patch.object(languages, "catalogues_of", return_value=folder),
        mock.patch.object(languages, "_language", cache(languages.Translated)),
        translation.override(CODE),
    ):
        yield


class _Shown(HTMLParser):
    """All that a person may see or hear, less what is marked as being English, or as no language at all."""

    _SPOKEN = ("title", "alt", "placeholder", "aria-label", "hx-confirm", "label")
    _EMPTY = ("input", "br", "hr", "img", "meta", "link", "col", "source", "wbr")

    def __init__(self):
        super().__init__()
        self.texts, self._open = [], []

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        kind = "chart" if given.get("type") == "application/json" else ""
        if not kind and (
            tag in ("script", "style", "code", "textarea")
            or given.get("lang") == "en"
            or given.get("translate") == "no"
        ):
            kind = "exempt"
        if all(outer != "exempt" for _tag, outer in self._open):
            self.texts += [given[name] for name in self._SPOKEN if given.get(name)]
        if tag not in self._EMPTY:
            self._open.append((tag, kind))

    def handle_endtag(self, tag):
        while any(name == tag for name, _kind in self._open) and self._open.pop()[0] != tag:
            pass

    def handle_data(self, data):
        kinds = {kind for _tag, kind in self._open}
        if "exempt" not in kinds:
            self.texts += _in_chart(json.loads(data)) if "chart" in kinds else [data]


def _in_chart(part, key=""):
    if isinstance(part, dict):
        return [text for name, one in part.items() for text in _in_chart(one, name)]
    if isinstance(part, list):
        return [text for one in part for text in _in_chart(one, key)]
    is_shown = isinstance(part, str) and key in ("name", "text", "x", "y", "hovertemplate", "ticktext", "hovertext")
    return [unescape(re.sub(r"%\{[^}]*\}|<[^>]*>", " ", part))] if is_shown else []


def untranslated(html, exempt):
    """The texts of a page that hold an English word outside every phrase of `exempt`."""
    page = _Shown()
    page.feed(html)
    phrases = {" ".join(one.split()).lower() for one in exempt if _WORD.search(one.lower())}
    texts = dict.fromkeys(" ".join(text.split()) for text in page.texts if _WORD.search(text))
    return {text: words for text in texts if (words := _english_in(text, phrases))}


def _english_in(text, phrases):
    text = re.sub("([^…]*)…", lambda found: _less_cut_phrase(found[1], phrases), text)
    patterns = (rf"(?<![A-Za-z]){re.escape(one)}(?![A-Za-z])" for one in phrases if one in text.lower())
    spans = [found.span() for one in patterns for found in re.finditer(one, text, re.IGNORECASE)]
    return [word[0] for word in _WORD.finditer(text) if not any(start <= word.start() < end for start, end in spans)]


def _less_cut_phrase(text, phrases):
    """A page may cut people's words short."""
    starts = (word.start() for word in re.finditer(r"\w+", text))
    return text[: next((at for at in starts if any(one.startswith(text[at:].lower()) for one in phrases)), None)]
