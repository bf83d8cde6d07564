"""The product's own settings, kept away from the data of whoever runs the tests."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("WEARLINE_")]:
    if not name.startswith(("WEARLINE_TEST_", "WEARLINE_REFERENCE_")):
        del os.environ[name]
_home = tempfile.mkdtemp(prefix="wearline-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ.update(WEARLINE_HOME=_home, WEARLINE_SECRET_KEY="only for tests " * 5)
# Playwright runs an event loop in the test's own thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
_on_postgres = bool(os.environ.get("WEARLINE_TEST_ON_POSTGRES"))
if _on_postgres:
    os.environ["WEARLINE_DATABASE_URL"] = os.environ["WEARLINE_TEST_POSTGRES"]

from wearline.config.settings import *  # noqa: E402, F403
from wearline.config.settings import DATABASES  # noqa: E402

os.environ.pop("WEARLINE_DATABASE_URL", None)
DATABASES["default"]["TEST"] = {"NAME": f"wearline_test_{os.getpid()}" if _on_postgres else f"{_home}/test.sqlite3"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
