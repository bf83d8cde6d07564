"""Mapping topics, and removing the mappings."""

from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import units
from wearline.inspections.points import points_of
from wearline.plant import tree
from wearline.plant.changes.writing import Checks, edits
from wearline.plant.lookup import assets_to_write
from wearline.plant.meters import meter_name
from wearline.plant.models import Change, Edit, Meter
from wearline.sensors.models import MAX_TOPIC, Feed
from wearline.sensors.routing import AUTOMATIC


def map_topic(change: Change, topic: str, asset: str, name: str, key: str = "", unit: str = "") -> None:
    """Have a topic feed the point or the meter `name` of the asset with that tag."""
    tree.lock()
    checks = Checks()
    checks.text(0, "topic", topic, MAX_TOPIC, required=True)
    checks.text(0, "key", key, 100)
    checks.text(0, "unit", unit, 20)
    [owner] = assets_to_write(checks, change.by, [asset], Right.ADMINISTER)
    checks.finish()
    assert owner is not None
    _check_topic(checks, change, topic)
    point = points_of([owner.pk]).get((owner.pk, name.casefold()))
    meters = {meter.name.casefold(): meter for meter in Meter.objects.filter(asset=owner)}
    meter = None if point else meters.get(meter_name(name).casefold())
    target = point or meter
    if target is None:
        known = ", ".join(str(one) for one in (*owner.points.all(), *meters.values())) or _("none yet")
        message = _("“%(tag)s” has no such point or meter. It has: %(known)s.")
        checks.refuse(0, "name", message % {"tag": owner.tag, "known": known})
    elif unit and units.convert(1, unit, target.unit) is None:
        message = _("%(given)s cannot be converted to %(unit)s.")
        checks.refuse(0, "unit", message % {"given": unit, "unit": target.unit or _("no unit")})
    checks.finish()
    wanted = {"asset": owner, "point": point, "meter": meter, "unit": unit}
    feed, is_new = Feed.objects.get_or_create(topic=topic, key=key, defaults=wanted)
    if any(getattr(feed, field) != value for field, value in wanted.items()):
        checks.refuse(0, "topic", _("This topic is mapped already. Remove that mapping, or name another JSON key."))
    checks.finish()
    if is_new:
        Edit.objects.bulk_create(edits(change, owner.pk, {}, {"MQTT topic": feed}, feed.target))


def unmap(change: Change, feed: Feed) -> None:
    Edit.objects.bulk_create(edits(change, feed.asset_id, {"MQTT topic": feed}, {"MQTT topic": ""}, feed.target))
    feed.delete()


def _check_topic(checks: Checks, change: Change, topic: str) -> None:
    same = Feed.objects.filter(topic=topic)
    if "+" in topic or "#" in topic or topic.startswith("$") or not topic.isprintable():
        checks.refuse(0, "topic", _("Name one topic, on one line, with no + or # and no $ at its start."))
    elif f"{topic}/".startswith(AUTOMATIC):
        checks.refuse(0, "topic", _("Topics under wearline/ name their own asset and point, and take no mapping."))
    elif same.count() > same.for_user(change.by, Right.ADMINISTER).count():
        checks.refuse(0, "topic", _("Only an admin of all sites can map this topic."))
