"""Made-up sheets in the forms that plants keep them."""

from datetime import date

import pytest

from tests.release.store import FIXTURES
from wearline.inspections.models import Reading
from wearline.plant.models import Asset
from wearline.reliability.indicators import indicator_rows
from wearline.reliability.periods import Period
from wearline.repairs.models import Repair


def sheet(name):
    return (FIXTURES / "sheets" / name).read_bytes()


def log(name):
    return sheet(f"logs/{name}.csv")


@pytest.fixture
def yard(load, settings):
    settings.TIME_ZONE = "Europe/Berlin"
    load(log("plant-assets"), log("plant-points"))


def repairs(*names):
    found = Repair.objects.live().order_by("start", "ordinal")
    return [tuple(getattr(one, name) for name in names) if names[1:] else getattr(one, names[0]) for one in found]


def readings(*names):
    return list(Reading.objects.live().order_by("point", "at").values_list(*names, flat=not names[1:]))


def indicators(tag, year):
    (row,) = indicator_rows(None, Asset.objects.filter(tag=tag), Period.of_days(date(year, 1, 1), date(year + 1, 1, 1)))
    return row


def asked(report):
    """Each open question's flag, with its choices."""
    return [question.flag.format("|".join(question.choices)) for question in report.open_questions]
