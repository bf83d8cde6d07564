"""Telling a full disk from other failures."""

import errno
import shutil

from django.db import OperationalError, connection

from wearline.config import environment

_AS_GOOD_AS_FULL = 2**20
_POSTGRES_DISK_FULL = "53100"


def is_full(error: BaseException | None) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    if not isinstance(error, OperationalError):
        return False
    if connection.vendor == "postgresql":
        return getattr(error.__cause__, "sqlstate", None) == _POSTGRES_DISK_FULL
    # With no room for the files that it keeps beside the database, SQLite says only "disk I/O error".
    return "disk is full" in str(error) or shutil.disk_usage(environment.home()).free < _AS_GOOD_AS_FULL
