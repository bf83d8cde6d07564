import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.plant.models import Asset


class Diagram(models.Model):
    """A block diagram or a fault tree over the parts of a machine or line. Write with `diagrams.editing`."""

    SITE = "asset__site"

    class Kind(models.TextChoices):
        BLOCKS = "blocks", _("Block diagram")
        TREE = "tree", _("Fault tree")

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="diagrams")
    token = models.UUIDField(default=uuid.uuid4, unique=True)
    """What tells a request sent twice."""
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=100)
    version = models.PositiveIntegerField(default=0)
    """Rises with each edit. A form that was drawn for an earlier one is refused."""

    objects = SiteScoped["Diagram"].as_manager()

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("diagram", args=[self.pk])

    @property
    def rules(self) -> list["Node.Rule"]:
        """The first is the one under which any failure is the whole's."""
        if self.kind == self.Kind.TREE:
            return [Node.Rule.OR, Node.Rule.AND, Node.Rule.AT_LEAST]
        return [Node.Rule.SERIES, Node.Rule.PARALLEL, Node.Rule.K_OF_N, Node.Rule.STANDBY]


class Node(models.Model):
    """A group if it has a `rule`; else an asset, or an outside event that happens `per_year`."""

    class Rule(models.TextChoices):
        SERIES = "series", _("All are needed")
        PARALLEL = "parallel", _("Any one is enough")
        K_OF_N = "k-of-n", _("So many are needed")
        STANDBY = "standby", _("One runs, the others stand by")
        OR = "or", _("OR: any one causes it")
        AND = "and", _("AND: it takes them all")
        AT_LEAST = "at-least", _("VOTE: it takes so many")

    COUNTED = (Rule.K_OF_N, Rule.AT_LEAST)

    diagram = models.ForeignKey(Diagram, models.CASCADE, related_name="nodes")
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="+")
    position = models.PositiveIntegerField(default=0)
    name = models.CharField(max_length=100, blank=True)
    rule = models.CharField(max_length=10, choices=Rule, blank=True)
    k = models.PositiveSmallIntegerField(default=1)
    switch_reliability = models.FloatField(default=1)
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, related_name="+")
    per_year = models.FloatField(null=True)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.name or self.get_rule_display()
