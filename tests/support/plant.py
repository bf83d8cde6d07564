"""A plant built in a few lines, through the product's own writers."""

from contextlib import contextmanager
from datetime import date, datetime, timedelta
from functools import partial

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import Client

from tests.support.derived import failures
from wearline.assessments.engine import whole_plant, worker
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Assessment
from wearline.core import plant_time
from wearline.exchange.exports import spreadsheets
from wearline.exchange.exports.exporting import EXPORTS, Scope
from wearline.exchange.imports.importing import import_files
from wearline.inspections.points import PointRow, save_points
from wearline.inspections.readings import ReadingRow, record_readings
from wearline.people.managing import add_user
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.changes.writing import changing
from wearline.plant.meters import MeterRow, record_meter_readings
from wearline.plant.models import Asset, Change
from wearline.repairs.log import RepairRow, record_repairs


def when(given):
    """An ISO date or time, or so many days ago."""
    if isinstance(given, int):
        return plant_time.today() - timedelta(days=given)
    if isinstance(given, str):
        return datetime.fromisoformat(given) if "T" in given else date.fromisoformat(given)
    return given


class Plant:
    def write(self, writer, *rows, by=None):
        with changing(by, Change.Source.COMMAND) as change:
            return writer(change, rows)

    def asset(self, tag, /, parameters=None, since=None, **values):
        values |= {name: when(values[name]) for name in ("in_service", "retired", "records_from") if name in values}
        self.write(save_assets, AssetRow(tag, values, parameters or {}, since=when(since)))
        return Asset.objects.get(tag=values.get("tag", tag))

    def part(self, tag, limit=6.0, initial=10.0, **values):
        """A wearing part with one point, `wall`, in mm."""
        part = self.asset(tag, **{"type": "wearing-part", **values})
        self.point(tag, "wall", limit=limit, initial=initial)
        return part

    def worn_part(self, tag, days_left, **values):
        """A part 1,000 days old that has worn steadily, and reaches its limit in about so many days."""
        part = self.part(tag, in_service=1000, **values)
        self.read(tag, {back: round(10 - 4 * (1000 - back) / (1000 + days_left), 3) for back in range(1, 1000, 100)})
        return part

    def point(self, tag, name, unit="mm", since=None, **limits):
        return self.write(save_points, PointRow(tag, name, unit, limits, when(since)))

    def read(self, tag, readings, point="wall", by=None, **details):
        rows = [ReadingRow(tag, point, when(day), value, **details) for day, value in readings.items()]
        return self.write(record_readings, *rows, by=by)

    def meter(self, tag, readings, name="h", **details):
        rows = [MeterRow(tag, name, when(day), value, **details) for day, value in readings.items()]
        return self.write(record_meter_readings, *rows)

    def repair(self, tag, start, end=None, kind="planned", **details):
        return self.write(record_repairs, RepairRow(tag, kind, when(start), when(end), **details))

    def assess_stale(self):
        worker.assess_stale()
        assert failures() == []

    def reassess(self):
        whole_plant.mark_everything()
        self.assess_stale()

    def assessed(self, tag):
        """The stored assessment, once the worker has caught up."""
        self.assess_stale()
        return Assessment.objects.current().get(asset__tag=tag)

    def as_of(self, day):
        """The JSON of `wearline assess --as-of`, by tag."""
        return {one.asset.tag: one.as_json(one.checked_at) for one in whole_plant.look_back(AsOf.day(when(day)))}

    def person(self, role, *sites, name=None):
        ids = [Asset.objects.get(tag=tag).pk for tag in sites]
        return add_user(name or "-".join([role, *map(str, ids)]), role, ids)

    def client(self, role, *sites, name=None):
        """Signed in as a new person with that role; the person is `client.user`."""
        client = Client()
        client.user = self.person(role, *sites, name=name)
        client.force_login(client.user)
        return client


@pytest.fixture
def plant(db):
    return Plant()


@pytest.fixture
def round_trip(tmp_path):
    """Inside `with round_trip() as again:` the plant is an empty one into which all exports have been imported.

    `again` reports on importing the same files into the plant that they came from.
    """
    return partial(reimported, tmp_path)


@contextmanager
def reimported(folder):
    paths = []
    for kind, listing in EXPORTS.items():
        paths.append(folder / f"{kind}.csv")
        with paths[-1].open("wb") as file:
            spreadsheets.write_csv(file, *listing(Scope()), "utf-8")
    with transaction.atomic():
        again = import_files(paths)
        with connection.cursor() as cursor:
            for model in apps.get_models(include_auto_created=True):
                cursor.execute(f"DELETE FROM {model._meta.db_table}")
        import_files(paths)
        yield again
        transaction.set_rollback(True)
