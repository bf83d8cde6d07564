from django.db import models


class PluginUse(models.Model):
    """Running totals for one part type, over all workers."""

    type = models.CharField(max_length=100, primary_key=True)
    parts = models.BigIntegerField(default=0)
    errors = models.BigIntegerField(default=0)
    seconds = models.FloatField(default=0)

    def __str__(self) -> str:
        return self.type
