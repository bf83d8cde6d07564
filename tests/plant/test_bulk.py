from datetime import UTC, datetime, timedelta

import pytest

from wearline.assessments.models import Assessment
from wearline.core.bulk import Seconds, instances, unsaved
from wearline.core.inserting import as_rows, upsert
from wearline.plant.models import Asset, Change


def fields_of(instance):
    return {name: value for name, value in vars(instance).items() if name != "_state"}


@pytest.mark.parametrize("year", [1931, 1969, 1970, 2026, 2099])
@pytest.mark.parametrize("microseconds", [0, 1, 120, 500_000, 999_999])
def test_seconds_are_the_timestamp(plant, year, microseconds):
    plant.asset("S")
    at = datetime(year, 12, 31, 23, 59, 59, tzinfo=UTC) + timedelta(microseconds=microseconds)
    Change.objects.update(at=at)
    assert set(Change.objects.values_list(Seconds("at"), flat=True)) == {at.timestamp()}


def test_instances_are_those_that_the_orm_makes(plant):
    plant.asset("S")
    plant.part("P", parent="S", model="Æ “X”", in_service=10)
    assets = Asset.objects.order_by("pk")
    assert list(map(fields_of, instances(assets))) == list(map(fields_of, assets))


def test_unsaved_instances_take_the_defaults_and_share_none():
    one, other = unsaved(Assessment, asset_id=3), unsaved(Assessment, asset_id=3)
    assert fields_of(one) == fields_of(Assessment(asset_id=3))
    assert one.warnings is not other.warnings


def test_an_upsert_stores_what_it_is_given(plant):
    plant.part("P", in_service=10)
    asset = Asset.objects.get(tag="P")
    asset.name, asset.parameters = "It's “50 %s” \\ n", {"a": [1.5, None, "é"]}
    upsert(Asset, *as_rows(Asset, [asset]))
    assert fields_of(Asset.objects.get(tag="P")) == fields_of(asset)
