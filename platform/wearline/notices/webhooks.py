"""Telling other systems. A delivery is stored as the outbox is followed, and sent by a worker."""

import hashlib
import hmac
import html
import http.client
import json
import time
import uuid
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.utils import timezone

from wearline.assessments.display.sentences import brief
from wearline.assessments.models import Assessment
from wearline.core.periodic import enqueue
from wearline.notices import sending
from wearline.notices.models import Delivery, Webhook
from wearline.notices.statuses import Shift, take_shifts
from wearline.plant.models import Asset
from wearline.work.models import WorkOrder

DELIVER = "wearline.deliver"
CONSUMER = "status-webhooks"
TIMEOUT_SECONDS = 10


class Event(NamedTuple):
    asset: Asset | None
    path: str
    """Of the page that shows it."""
    text: str
    data: dict[str, Any]


def tell_of_statuses(asset_ids: Collection[int]) -> None:
    if shifts := take_shifts(CONSUMER, asset_ids):
        queue(Webhook.objects.filter(is_active=True, on_status=True), "status.changed", _status_events(shifts))


def tell_of_orders(events: Sequence[dict[str, Any]]) -> None:
    queue(Webhook.objects.filter(is_active=True, on_orders=True), "work-order.changed", _order_events(events))


def queue(hooks: Iterable[Webhook], name: str, events: Iterable[Event]) -> None:
    """`events` is read only if somebody listens."""
    listening, deliveries = list(hooks), []
    for event in events if listening else ():
        link = settings.PUBLIC_URL.rstrip("/") + event.path
        # Slack and Teams show `text`, and refuse a body without it.
        text = f"{html.escape(event.text, quote=False)} {link if settings.PUBLIC_URL else ''}".strip()
        for hook in listening:
            if event.asset is None or hook.site_id in (None, event.asset.site_id):
                uid = uuid.uuid4()
                said = {"id": uid, "event": name, "at": timezone.now(), "text": text, "url": link, "data": event.data}
                body = json.dumps(said, cls=DjangoJSONEncoder)
                deliveries.append(Delivery(webhook=hook, uid=uid, event=name, tag=str(event.asset or ""), body=body))
    if Delivery.objects.bulk_create(deliveries):
        enqueue(DELIVER)


def _status_events(shifts: Mapping[int, Shift]) -> Iterator[Event]:
    changed = Assessment.objects.current().filter(asset__among=shifts).select_related("asset").defer("answer_json")
    for one in changed.order_by("asset_id"):
        text = f"{one.asset.tag} {one.asset.name}: {one.get_status_display()}. {brief(one)}"
        data = {"before": shifts[one.asset_id].before, **one.as_json(one.checked_at)}
        yield Event(one.asset, one.asset.get_absolute_url(), text, data)


def _order_events(events: Sequence[dict[str, Any]]) -> Iterator[Event]:
    found = WorkOrder.objects.filter(pk__among={one["id"] for one in events}).select_related("asset")
    orders = {order.pk: order for order in found}
    for data in events:
        if order := orders.get(data["id"]):
            text = f"{order.number} {data['title']} ({data['asset']}): {WorkOrder.Status(data['status']).label}."
            yield Event(order.asset, order.get_absolute_url(), text, data)


def deliver() -> bool:
    """Says whether more are due."""
    hooks = Webhook.objects.filter(is_active=True)
    more = [sending.send_due(Delivery.objects.filter(webhook=hook), _post) for hook in hooks]
    return any(more)


def _post(delivery: Delivery) -> str:
    hook, body, stamp = delivery.webhook, delivery.body.encode(), str(int(time.time()))
    signature = hmac.new(hook.secret.encode(), stamp.encode() + b"." + body, hashlib.sha256).hexdigest()
    headers = {"Content-Type": "application/json", "Wearline-Timestamp": stamp, "Wearline-Signature": signature}
    address = urlsplit(hook.url)
    # http.client follows no redirect and uses no proxy, so a delivery goes only where the admin said.
    connect = http.client.HTTPSConnection if address.scheme == "https" else http.client.HTTPConnection
    try:
        with closing(connect(address.netloc, timeout=TIMEOUT_SECONDS)) as connection:
            connection.request(
                "POST", address._replace(scheme="", netloc="", fragment="").geturl() or "/", body, headers
            )
            status = connection.getresponse().status
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise sending.NotSent(getattr(error, "strerror", None) or type(error).__name__) from error
    if not 200 <= status < 300:
        raise sending.NotSent(f"HTTP {status}")
    return f"HTTP {status}"
