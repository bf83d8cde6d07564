"""Puts an `sdk.Text` into the active language: templates from its package's catalogue, and the rest through Babel."""

import logging
import re
import struct
from copy import copy
from datetime import date
from decimal import Decimal
from functools import cache
from gettext import NullTranslations
from importlib.util import find_spec
from pathlib import Path

from babel import Locale, dates, lists, units
from babel.support import Translations
from django.utils import translation
from django.utils.translation import trans_real

from wearline.sdk._text import Language, Recipe, declared

logger = logging.getLogger(__name__)

_NUMBER = re.compile(r"\d[\d,]*(?:\.(\d+))?")
_TIME_UNITS = {"years": "duration-year", "months": "duration-month", "days": "duration-day"}


class Translated(Language):
    def __init__(self, code: str) -> None:
        self.code = code
        self.locale = Locale.parse(translation.to_locale(code))
        self._catalogues: dict[str, NullTranslations] = {}

    def catalogue(self, package: str) -> NullTranslations:
        if package not in self._catalogues:
            is_ours = package == "wearline"
            self._catalogues[package] = trans_real.translation(self.code) if is_ours else _shipped(package, self.locale)
        return self._catalogues[package]

    def sentence(self, package: str, template: str | list[str], values: dict[str, Recipe]) -> str:
        catalogue = self.catalogue(package)
        if isinstance(template, str):
            translated = catalogue.gettext(template)
        else:
            translated = catalogue.ngettext(template[0], template[1], int(values["count"]))
        try:
            return self.fill(translated, values)
        except (KeyError, ValueError):
            logger.warning("The %s translation of %r in %s does not fit its values.", self.code, template, package)
            return super().sentence(package, template, values)

    def number(self, digits: str) -> str:
        """English has already chosen the digits, so no language shows more or fewer."""
        mantissa, e, exponent = digits.partition("e")
        return _NUMBER.sub(self._localised, mantissa) + e + exponent

    def figure(self, digits: str, unit: str) -> str:
        if unit not in _TIME_UNITS:
            return f"{self.number(digits)} {unit}".strip()
        amount = Decimal(digits.replace(",", ""))
        return units.format_unit(amount, _TIME_UNITS[unit], format="#,##0.#########", locale=self.locale)

    def day(self, day: date, style: str) -> str:
        if style.startswith("%") and "%d" not in style:
            return dates.format_skeleton("y" if style == "%Y" else "yMMMM", day, locale=self.locale)
        return dates.format_date(day, "medium" if style else "long", locale=self.locale)

    def listed(self, items: list[str]) -> str:
        return lists.format_list(items, locale=self.locale)

    def _localised(self, found: re.Match[str]) -> str:
        pattern, decimals = copy(self.locale.decimal_formats[None]), len(found[1] or "")
        pattern.frac_prec = (decimals, decimals)
        return str(pattern.apply(Decimal(found[0].replace(",", "")), self.locale, group_separator="," in found[0]))


def english(text: str) -> str:
    """For a name that is also a key, as in an address or the value of an option."""
    return str.__str__(text)


def text_of_label(label: object) -> str:
    """A lazily translated label, as a `Text` that may be stored."""
    with translation.override(None):
        return declared("wearline", str(label))


def reader() -> Language | None:
    code = translation.get_language()
    return None if code is None or code == "en" or code.startswith("en-") else _language(code)


@cache
def _language(code: str) -> Language:
    return Translated(code)


def catalogues_of(package: str) -> Path | None:
    """A plugin's `locale` folder. Its package is found, and not imported."""
    spec = find_spec(package) if package.isidentifier() and package != "__main__" else None
    return Path(spec.origin).parent / "locale" if spec and spec.origin else None


def _shipped(package: str, locale: Locale) -> NullTranslations:
    """A catalogue that is missing or damaged leaves its sentences in English."""
    try:
        if folder := catalogues_of(package):
            return Translations.load(folder, [locale], package)
    except (OSError, ValueError, LookupError, struct.error):
        logger.exception("The %s catalogue of %s cannot be read.", locale, package)
    return NullTranslations()
