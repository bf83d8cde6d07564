import pytest

from wearline.registry.host import shared_host


def test_a_plugin_that_raises_or_talks_nonsense_costs_only_those_parts(plant, install_plugin, tmp_path):
    install_plugin("moody")
    causes = {"RAISES": "ZeroDivisionError", "EXITS": "SystemExit", "NONSENSE": "expected an Assessment", "NAN": "nan"}
    for tag in ("GOOD", *causes):
        plant.asset(tag, type="moody", in_service=10)
    plant.worn_part("OTHER", 250)
    assert (plant.assessed("GOOD").status, plant.assessed("OTHER").status) == ("ok", "plan")
    for tag, cause in causes.items():
        result = plant.assessed(tag)
        assert (result.status, cause in result.reason) == ("error", True)
    assert "GOOD None ok" in (tmp_path / "changes.log").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(("tag", "cause"), [("HANGS", "no answer within"), ("DIES", "exit code 9")])
def test_a_plugin_that_hangs_or_dies_costs_only_that_part(plant, install_plugin, monkeypatch, tag, cause):
    monkeypatch.setenv("WEARLINE_PLUGIN_TIMEOUT", "3")
    install_plugin("moody")
    for one in ("GOOD", tag):
        plant.asset(one, type="moody", in_service=10)
    assert (plant.assessed(tag).status, cause in plant.assessed(tag).reason) == ("error", True)
    assert plant.assessed("GOOD").status == "ok"


@pytest.mark.slow
def test_plugins_that_fail_to_load_are_named_and_the_rest_load(install_plugin, monkeypatch):
    monkeypatch.setenv("WEARLINE_PLUGIN_TIMEOUT", "3")
    broken = {
        "a_import": ("import no_such_module", "no_such_module"),
        "b_hangs": ("import time; time.sleep(120)", "no answer"),
        "c_dies": ("import os; os._exit(3)", "exit code 3"),
        "d_newer": ("REQUIRES_API = 99", "99"),
        "e_typo": ("from wearline.sdk import hookimpl\n@hookimpl\ndef wearline_parts(): pass", "wearline_parts"),
    }
    for name, (source, _cause) in broken.items():
        install_plugin(name, source)
    install_plugin("moody")
    install_plugin("z_twin")
    catalogue = shared_host().catalogue
    failures = {plugin.name: plugin.failure for plugin in catalogue.plugins if plugin.failure}
    assert "already offers moody" in failures.pop("z_twin")
    assert {name: broken[name][1] in failure for name, failure in failures.items()} == dict.fromkeys(broken, True)
    assert {"moody", "wearing-part"} <= set(catalogue.types)


def test_a_reading_past_its_limit_is_at_limit_even_when_the_plugin_fails(plant, install_plugin):
    install_plugin("moody")
    plant.worn_part("RAISES", -30, type="moody")
    assert plant.assessed("RAISES").status == "at-limit"
