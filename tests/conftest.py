import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support.migrated import django_db_setup  # noqa: F401 (only here does it override pytest-django's)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

pytest_plugins = ["tests.support.browser", "tests.support.plant", "tests.support.processes"]

_SLOW_FIXTURES = {"browser", "postgres_url", "redis"}


def pytest_itemcollected(item):
    if _SLOW_FIXTURES & set(item.fixturenames):
        item.add_marker("slow")
    if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
        item.add_marker("database")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Long tests first, so that parallel workers end together. Those of the database keep pytest-django's order."""
    items.sort(key=lambda item: not item.get_closest_marker("slow") or bool(item.get_closest_marker("database")))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("WEARLINE_TEST_SKIP_NOTHING"):
        report.outcome = "failed"
    return report
