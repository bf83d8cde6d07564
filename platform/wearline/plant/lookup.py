"""Finding assets by tag, present or former."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.core.batches import batches
from wearline.plant.changes.writing import Checks, is_storable
from wearline.plant.models import Asset


def assets_by_tag(user: User | None, tags: Iterable[str]) -> dict[str, Asset]:
    """Those of the tags that `user` can see."""
    visible = Asset.objects.for_user(user).order_by()
    found: dict[str, Asset] = {}
    for batch in batches(filter(is_storable, set(tags))):
        found.update((asset.tag, asset) for asset in visible.filter(tag__in=batch))
        if missing := [tag for tag in batch if tag not in found]:
            for asset in visible.filter(former_tags__tag__in=missing).distinct().prefetch_related("former_tags"):
                found.update((former.tag, asset) for former in asset.former_tags.all())
    return found


def assets_to_write(checks: Checks, user: User | None, tags: Sequence[str], right: Right) -> list[Asset | None]:
    """The asset of each row, or None with a fault. Another site's asset is simply unknown."""
    found = assets_by_tag(user, tags)
    allowed = {tag: asset for tag, asset in found.items() if user is None or user.may(right, asset.site_id)}
    for row, tag in enumerate(tags):
        if tag not in allowed:
            message = _("Your role may not change “%(tag)s”.") if tag in found else _("There is no asset “%(tag)s”.")
            checks.refuse(row, "asset", message % {"tag": tag[:100]})
    return [allowed.get(tag) for tag in tags]
