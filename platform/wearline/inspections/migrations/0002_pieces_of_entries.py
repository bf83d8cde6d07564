"""Version 0.1.0 made an entry's piece from its id each time. Stored, it survives an export."""

from typing import Any

from django.db import migrations, models
from django.db.models.functions import Cast, Concat, Left


def store_pieces(apps: Any, _editor: Any) -> None:
    piece = Concat(Left("kind", 20), models.Value(" "), Cast("pk", models.CharField()))
    apps.get_model("inspections", "Entry").objects.update(piece=piece)


class Migration(migrations.Migration):
    dependencies = [("inspections", "0001_initial")]

    operations = [
        migrations.AddField(model_name="entry", name="piece", field=models.CharField(blank=True, max_length=40)),
        migrations.RunPython(store_pieces, migrations.RunPython.noop),
    ]
