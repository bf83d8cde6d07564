"""Version 0.1.0 kept a change of parent only in the audit trail, and took a serial number on any site for one part."""

from collections import defaultdict
from typing import Any

from django.db import migrations


def date_moves(apps: Any, _editor: Any) -> None:
    """Each change becomes a move at the time it was entered, which renews no part and so lengthens no life."""
    assets, positions = apps.get_model("plant", "Asset").objects, apps.get_model("plant", "Position").objects
    undone = apps.get_model("exchange", "Import").objects.exclude(undone=None).values_list("change", "undone")
    edits = apps.get_model("plant", "Edit").objects.filter(field="parent", subject="").exclude(asset=None)
    cancelled, by_asset = {pk for pair in undone for pk in pair}, defaultdict(list)
    for edit in edits.select_related("change").order_by("pk"):
        if edit.change_id not in cancelled:
            by_asset[edit.asset_id].append(edit)

    def tagged(tag: str) -> Any:
        return assets.filter(tag=tag).first() or assets.filter(former_tags__tag=tag).first()

    for pk, own in by_asset.items():
        asset, parents = assets.get(pk=pk), [tagged(edit.before) for edit in own]
        above = [int(step) for step in asset.path.split("/") if step]
        replaced = assets.filter(pk__in=above, repairs__action="replace", repairs__voided=None)
        if not any(one and one.parent_id for one in parents) and not replaced.exists():
            continue  # It was only sorted into the tree, and nothing there would renew it.
        positions.create(change_id=own[0].change_id, asset=asset, parent=parents[0])
        for edit, parent in zip(own, [*parents[1:], asset.parent], strict=True):
            positions.create(change_id=edit.change_id, asset=asset, parent=parent, since=edit.change.at)


def keep_serials_apart(apps: Any, _editor: Any) -> None:
    """Where somebody gave a number that stood on a site which is not theirs."""
    uses = defaultdict(list)
    fitted = apps.get_model("repairs", "Repair").objects.exclude(serial="")
    given = apps.get_model("plant", "Edit").objects.filter(
        field__in=["tag", "serial"], subject="", asset__serial__gt=""
    )
    for rows, serial in ((fitted, "serial"), (given, "asset__serial")):
        for number, *use in rows.values_list(serial, "change", "asset__site", "change__by"):
            uses[number].append(use)
    sites_of = defaultdict(set)
    for user, site in apps.get_model("accounts", "Grant").objects.values_list("user", "site"):
        sites_of[user].add(site)
    for number, own in uses.items():
        seen: set[int] = set()
        for _change, site, user in sorted(own, key=lambda use: use[0]):
            if site not in seen and user and None not in sites_of[user] and seen - sites_of[user]:
                apps.get_model("plant", "LocalSerial").objects.create(site_id=site, serial=number)
            seen.add(site)


class Migration(migrations.Migration):
    dependencies = [
        ("plant", "0002_positions_and_serials"),
        ("accounts", "0002_initial"),
        ("exchange", "0001_initial"),
        ("repairs", "0001_initial"),
    ]

    operations = [migrations.RunPython(date_moves), migrations.RunPython(keep_serials_apart)]
