import zipfile
from datetime import date
from pathlib import Path

import pytest
from django.apps import apps
from django.core.signing import Signer

from tests.registry.conftest import fragment_text
from tests.registry.portal import Portal
from tests.support.forms import Tab
from wearline import sdk
from wearline.operations import backup
from wearline.operations.models import PluginSecret
from wearline.operations.plugin_settings import stored_settings
from wearline.plant.models import Edit
from wearline.registry.host import shared_host
from wearline.sdk.testing import using_settings

PORTAL = Path(__file__).with_name("portal.py").read_text()
PAGE, KEY = "/settings/plugins/portal/", 's3cret/"é-0123456789abcdef'
TELLTALE = "s3cret"


def test_a_secret_reaches_its_plugin_and_nothing_else(plant, install_plugin, tmp_path, capfd):
    install_plugin("portal", PORTAL)
    admin = plant.client("admin")
    part = plant.asset("P", type="rated", in_service=10)
    plant.asset("LEAKS", type="rated", in_service=10)
    tab, other_tab = Tab(admin, PAGE), Tab(admin, PAGE)
    assert not tab.save(key=f"{KEY} 2")
    assert "[secret] has a space" in tab.text
    assert not tab.save(key=KEY, life_years="-1")
    shown = [tab.text, str(Signer(salt="wearline.stale-forms").unsign_object(tab["as_shown"]))]
    assert tab.save(key=KEY, life_years="4")

    assert not other_tab.save(key="another-key")
    assert "It is now “a new secret”" in other_tab.text
    assert Tab(admin, PAGE).save(life_years="5")
    assert stored_settings("portal") == {"key": KEY, "life_years": 5}

    assert str(plant.assessed("P").answer.summary) == f"A key of {len(KEY)} letters: [secret]"
    assert "[secret]" in plant.assessed("LEAKS").reason
    panels = [fragment_text(admin.get(f"/assets/{part.pk}/panels/portal/{name}/")) for name in ("greets", "raises")]
    assert ["[secret]" in one for one in panels] == [True, True]
    printed = "".join(capfd.readouterr())
    assert ("trying [secret]" in printed, "refused [secret]" in printed) == (True, True)
    with zipfile.ZipFile(tmp_path / "backup.zip", "w") as zipped:
        backup._write(zipped, int)
        shown += [zipped.read(name).decode() for name in zipped.namelist()]
    shown += [str(list(model.objects.values())) for model in apps.get_models() if model is not PluginSecret]
    assert [one for one in [*shown, *panels, printed, admin.get(PAGE).text, other_tab.text] if TELLTALE in one] == []

    assert Tab(admin, PAGE).save(**{"remove-key": "on"})
    assert stored_settings("portal") == {"life_years": 5}


def test_an_owners_interval_reassesses_the_walls_and_only_an_admin_of_all_sites_sets_it(plant):
    plant.asset("W", {"minimum_thickness_mm": 6}, type="pressure-wall", in_service="2003-06-01")
    plant.point("W", "north")
    plant.read("W", {"2015-03-01": 12.0, "2025-03-01": 11.5}, "north")

    def code_date():
        return next(one.inspect_by for one in plant.assessed("W").answer.forecasts if one.inspect_by)

    assert code_date() == date(2035, 3, 1)
    page, admin = "/settings/plugins/vessel/", plant.client("admin")
    for other in (plant.client("engineer"), plant.client("admin", "W")):
        assert (
            other.post(page, {"max_interval_years": 1}).status_code,
            page in other.get("/settings/plugins/").text,
        ) == (403, False)
    first, second = Tab(admin, page), Tab(admin, page)
    assert first.save(max_interval_years="4")
    assert not second.save(max_interval_years="8")
    assert code_date() == date(2029, 3, 1)
    assert Edit.objects.get(subject="plugin vessel").after == "4.0"
    assert "plugin vessel" in admin.get("/settings/audit/").text
    assert Tab(admin, page).save(max_interval_years="")
    assert code_date() == date(2035, 3, 1)


def test_the_environment_wins_and_counts_as_a_new_version(plant, install_plugin, monkeypatch):
    monkeypatch.setenv("WEARLINE_PLUGIN_VESSEL__MAX_INTERVAL_YEARS", "4")
    monkeypatch.setenv("WEARLINE_PLUGIN_PORTAL__KEY", "1234567890")
    install_plugin("portal", PORTAL)
    plant.asset("P", type="rated", in_service=10)
    tab = Tab(plant.client("admin"), PAGE)
    assert ("WEARLINE_PLUGIN_PORTAL__KEY" in tab.text, "1234567890" in tab.text) == (True, False)
    assert tab.save(key="typed-all-the-same")
    assert stored_settings("portal") == {}
    assert str(plant.assessed("P").answer.summary) == "A key of 10 letters: [secret]"
    types = shared_host().catalogue.types
    assert ("(settings " in types["pressure-wall"].version, "(settings " in types["rated"].version) == (True, False)


def test_settings_need_no_database_and_an_unusable_one_is_named(monkeypatch):
    with using_settings(Portal, life_years=3, gone=1):
        assert Portal.current().life_years == 3
    assert Portal.current().life_years == 10
    monkeypatch.setenv("WEARLINE_PLUGIN_TESTS__LIFE_YEARS", "long")
    with pytest.raises(sdk.Refusal, match="WEARLINE_PLUGIN_TESTS__LIFE_YEARS: this setting of the plugin should be"):
        Portal.current()
