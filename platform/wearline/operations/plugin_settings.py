"""What admins have set for plugins. It holds on every site."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied

from wearline.accounts.rights import Right
from wearline.operations.models import PluginSecret, PluginSetting
from wearline.people.trail import record_for_admins
from wearline.plant.changes import stale
from wearline.plant.changes.writing import edits
from wearline.plant.models import Asset, Change, Edit
from wearline.registry.catalogue import PluginInfo
from wearline.sdk import Text


def stored_settings(plugin: str) -> dict[str, Any]:
    """With its secrets, so only for the plugin itself."""
    plain, secret = (
        one.objects.filter(plugin=plugin).values_list("name", "value") for one in (PluginSetting, PluginSecret)
    )
    return dict(plain.union(secret, all=True))


def audit_subject(plugin: PluginInfo) -> str:
    return f"plugin {plugin.name}"[:200]


def save_settings(change: Change, plugin: PluginInfo, values: Mapping[str, Any]) -> None:
    """None clears a setting, and one that is not named stays. A change has the plugin's parts reassessed."""
    if change.by and not change.by.may(Right.ADMINISTER, None):
        raise PermissionDenied
    before, subject, audited = stored_settings(plugin.name), audit_subject(plugin), []
    secrets = plugin.settings.secrets if plugin.settings else ()
    for name, value in values.items():
        if value == before.get(name):
            continue
        was_secret, _rows = PluginSecret.objects.filter(plugin=plugin.name, name=name).delete()
        PluginSetting.objects.filter(plugin=plugin.name, name=name).delete()
        if value is not None:
            (PluginSecret if name in secrets else PluginSetting).objects.create(
                plugin=plugin.name, name=name, value=value
            )
        if was_secret or name in secrets:
            after = Text("removed") if value is None else Text("a new secret")
            audited.append(Edit(change=change, subject=subject, field=name, after=after))
        else:
            audited += edits(change, None, before, {name: value}, subject)
    if audited:
        record_for_admins(audited, [None])
        parts = Asset.objects.filter(type__in=[one.id for one in plugin.types])
        stale.touch(change, parts.values_list("pk", flat=True), teaches=True)
