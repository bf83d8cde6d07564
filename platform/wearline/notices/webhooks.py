"""Telling other systems. A delivery is stored with the event that causes it, and sent by a worker."""

import hashlib
import hmac
import http.client
import json
import time
import uuid
from collections.abc import Iterable, Sequence
from contextlib import closing
from typing import Any
from urllib.parse import urlsplit

from django.core.serializers.json import DjangoJSONEncoder
from django.utils import timezone

from wearline.assessments.storing import News
from wearline.config.celery import nudge
from wearline.notices import outbox
from wearline.notices.models import Delivery, Webhook
from wearline.plant.models import Asset
from wearline.work.orders import OrderNews

DELIVER = "wearline.deliver"
TIMEOUT_SECONDS = 10


def tell_of_statuses(news: Sequence[News], **_signal: Any) -> None:
    if changed := [item for item in news if item.before != item.assessment.status]:
        events = (
            (one.asset, {"before": item.before, **one.as_json(one.checked_at)})
            for item in changed
            for one in [item.assessment]
        )
        queue(Webhook.objects.filter(is_active=True, on_status=True), "status.changed", events)


def tell_of_orders(news: Sequence[OrderNews], **_signal: Any) -> None:
    fields = ("id", "title", "status", "priority", "origin", "due_date")
    events = (
        (
            order.asset,
            {"asset": order.asset.tag, "before": item.before} | {name: getattr(order, name) for name in fields},
        )
        for item in news
        for order in [item.order]
    )
    queue(Webhook.objects.filter(is_active=True, on_orders=True), "work-order.changed", events)


def queue(hooks: Iterable[Webhook], event: str, events: Iterable[tuple[Asset | None, dict[str, Any]]]) -> None:
    """`events` is read only if somebody listens."""
    listening, deliveries = list(hooks), []
    for asset, data in events if listening else ():
        for hook in listening:
            if asset is None or hook.site_id in (None, asset.site_id):
                uid = uuid.uuid4()
                body = json.dumps(
                    {"id": uid, "event": event, "at": timezone.now(), "data": data}, cls=DjangoJSONEncoder
                )
                deliveries.append(Delivery(webhook=hook, uid=uid, event=event, tag=str(asset or ""), body=body))
    if Delivery.objects.bulk_create(deliveries):
        nudge(DELIVER)


def deliver() -> bool:
    """Says whether more are due."""
    hooks = Webhook.objects.filter(is_active=True)
    more = [outbox.send_due(Delivery.objects.filter(webhook=hook), _post) for hook in hooks]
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
        raise outbox.NotSent(getattr(error, "strerror", None) or type(error).__name__) from error
    if not 200 <= status < 300:
        raise outbox.NotSent(f"HTTP {status}")
    return f"HTTP {status}"
