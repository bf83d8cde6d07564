"""A package's messages as a catalogue for translators to fill in."""

import ast
import re
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from babel.messages.catalog import Catalog
from django.utils.translation.template import templatize

from wearline.registry.extracting import Message, declared_by, in_source
from wearline.registry.host import shared_host

_LITERAL = r"""u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TRANSLATED = re.compile(rf"\b(?:n?gettext|_)\({_LITERAL}(?:, {_LITERAL})?")


def catalogue_of(package: str) -> Catalog:
    """`package` is what a plugin is imported as, or `wearline`. Raises ValueError with what is wrong."""
    host = shared_host()
    plugins = [one for one in host.catalogue.plugins if one.module == package]
    spec = find_spec(package) if plugins or package == "wearline" else None
    if spec is None or spec.origin is None:
        raise ValueError(f"no plugin that has loaded is imported as {package}")
    top = Path(spec.origin).parent
    files = sorted(top.rglob("*")) if spec.submodule_search_locations else [Path(spec.origin)]
    found = [message for path in files for message in _in_file(path, path.relative_to(top).as_posix())]
    found += [message for plugin in plugins for message in declared_by(plugin, host)]
    catalogue = Catalog(project=package, domain=package, header_comment="")
    for forms, file, line in found:
        catalogue.add(forms if len(forms) > 1 else forms[0], locations=[(file, line)] if file else [])
    return catalogue


def _in_file(path: Path, name: str) -> Iterator[Message]:
    if path.suffix == ".py":
        yield from in_source(path, name)
    elif "templates" in path.parts and path.suffix in (".html", ".txt", ".js"):
        calls = templatize(path.read_text(encoding="utf-8"))
        for call in _TRANSLATED.finditer(calls):
            forms = tuple(ast.literal_eval(one) for one in call.groups() if one)
            yield Message(forms, name, calls.count("\n", 0, call.start()) + 1)
