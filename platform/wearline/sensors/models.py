import secrets
from datetime import timedelta

from django.db import models
from django.utils import timezone

from wearline.accounts.scope import SiteScoped
from wearline.inspections.models import Point
from wearline.plant.models import Asset, Meter

MAX_TOPIC = 300
HEARTBEAT = timedelta(seconds=20)


class Feed(models.Model):
    """A topic that feeds one point or one meter."""

    SITE = "asset__site"

    topic = models.CharField(max_length=MAX_TOPIC)
    key = models.CharField(max_length=100, blank=True)
    """Where the value is in a JSON message, with dots between levels; blank for `value`."""
    unit = models.CharField(max_length=20, blank=True)
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    point = models.ForeignKey(Point, models.CASCADE, null=True, related_name="+")
    meter = models.ForeignKey(Meter, models.CASCADE, null=True, related_name="+")
    last_heard = models.DateTimeField(null=True)

    objects = SiteScoped["Feed"].as_manager()

    class Meta:
        ordering = ["topic", "key"]
        constraints = [models.UniqueConstraint(fields=["topic", "key"], name="one_feed")]

    def __str__(self) -> str:
        return f"{self.topic} ({self.key})" if self.key else self.topic

    @property
    def target(self) -> str:
        return str(self.point or self.meter)


class Unusable(models.Model):
    """A count of the messages on one topic that could not be stored, with the latest of them."""

    SITE = "asset__site"

    asset = models.ForeignKey(Asset, models.CASCADE, null=True, related_name="+")
    """None if the topic leads nowhere; only those who see every site see these."""
    topic = models.CharField(max_length=MAX_TOPIC, blank=True)
    """Blank for the sum of a site's topics that are no longer listed one by one."""
    count = models.BigIntegerField(default=0)
    last_at = models.DateTimeField(default=timezone.now)
    reason = models.TextField(blank=True)
    payload = models.TextField(blank=True)

    objects = SiteScoped["Unusable"].as_manager()

    def __str__(self) -> str:
        return self.topic


def new_client_id() -> str:
    """Every broker takes up to 23 letters and digits."""
    return f"wearline{secrets.token_hex(7)}"


class Subscriber(models.Model):
    """The one row that holds this installation's name at the broker, and how `wearline mqtt` is getting on."""

    client_id = models.CharField(max_length=23, default=new_client_id)
    connected_at = models.DateTimeField(null=True)
    """When it last said that it was connected; None once it knows that it is not."""
    received = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return self.client_id

    @classmethod
    def get(cls) -> "Subscriber":
        return cls.objects.get_or_create(pk=1)[0]

    @property
    def is_listening(self) -> bool:
        return self.connected_at is not None and timezone.now() - self.connected_at < 3 * HEARTBEAT


class Receipt(models.Model):
    """The deliveries of one stored batch, by which they are known again if the broker missed the acknowledgements."""

    received = models.BigIntegerField(primary_key=True)
    """The subscriber's count after this batch."""
    deliveries = models.JSONField()

    def __str__(self) -> str:
        return str(self.received)
