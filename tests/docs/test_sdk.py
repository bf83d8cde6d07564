"""All that the SDK promises is documented and tried, and the built-in part types need nothing more."""

import configparser
import inspect
import re
from importlib import import_module

import pytest

from tests.docs.manual import ROOT, rows_of, spans_of
from wearline.sdk import _hooks

GUIDE = "docs/plugins.md"
HOOKS = {name: hook for name, hook in vars(_hooks).items() if hasattr(hook, "wearline_spec")}
MODULES = ["wearline.sdk", *(f"wearline.sdk.{path.stem}" for path in ROOT.glob("platform/wearline/sdk/[a-z]*.py"))]


def test_the_guide_lists_each_hook_with_its_arguments():
    specified = {f"`{name}({', '.join(inspect.signature(hook).parameters)})`" for name, hook in HOOKS.items()}
    assert {row[0].strip() for row in rows_of(GUIDE, "Hook")} == specified


@pytest.mark.parametrize("name", HOOKS)
def test_an_outside_plugin_that_the_tests_install_implements_the_hook(name):
    """The guide's modules count, as test_examples.py installs and uses them."""
    sources = [path.read_text("utf-8") for path in [*ROOT.glob("tests/**/*.py"), ROOT / GUIDE]]
    assert any(re.search(rf"hookimpl\s+def {name}\(", source) for source in sources)
    assert HOOKS[name].__doc__


@pytest.mark.parametrize("module", sorted(MODULES))
def test_the_guide_names_all_that_is_public(module):
    named = set(re.findall(r"\w+", " ".join(spans_of(GUIDE))))
    assert set(import_module(module).__all__) - named == set()


def test_the_import_rule_for_part_types_covers_every_module_that_assesses():
    rules = configparser.ConfigParser()
    rules.read(ROOT / ".importlinter")
    held = tuple(f"{module}." for module in rules["importlinter:contract:part-types"]["source_modules"].split())
    files = (path for path in ROOT.glob("plugins/wearline_*/**/*.py") if path.name != "__init__.py")
    assessing = (path for path in files if re.search(r"\b(Assessment|Forecast|History)[(.[]", path.read_text("utf-8")))
    modules = [".".join(path.relative_to(ROOT / "plugins").with_suffix("").parts) for path in assessing]
    assert [module for module in modules if not f"{module}.".startswith(held)] == []
