from django.db import models


class PluginUse(models.Model):
    """Running totals for one part type, over all workers."""

    type = models.CharField(max_length=100, primary_key=True)
    parts = models.BigIntegerField(default=0)
    errors = models.BigIntegerField(default=0)
    seconds = models.FloatField(default=0)

    def __str__(self) -> str:
        return self.type


class _Setting(models.Model):
    plugin = models.CharField(max_length=200)
    name = models.CharField(max_length=200)
    value = models.JSONField()

    class Meta:
        abstract = True
        constraints = (models.UniqueConstraint(fields=["plugin", "name"], name="one_%(class)s"),)

    def __str__(self) -> str:
        return f"{self.plugin}: {self.name}"


class PluginSetting(_Setting):
    """It outlives its plugin, which may be installed again."""


class PluginSecret(_Setting):
    """A table of its own, which backups leave out."""
