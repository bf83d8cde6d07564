"""The `WEARLINE_*` settings, read and checked in one place."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

SQLITE_FILE = "wearline.sqlite3"


def setting(name: str, default: str = "") -> str:
    return os.environ.get(f"WEARLINE_{name}", "").strip() or default


def choice(name: str, default: str, *others: str) -> str:
    value = setting(name, default).lower()
    if value not in (default, *others):
        raise ImproperlyConfigured(f"WEARLINE_{name} must be one of: {', '.join((default, *others))}.")
    return value


def seconds(name: str, default: int) -> int:
    value = setting(name, str(default))
    if not (value.isascii() and value.isdecimal() and len(value) < 6 and int(value) > 0):
        raise ImproperlyConfigured(f"WEARLINE_{name} must be a whole number of seconds, from 1 to 99999.")
    return int(value)


def home() -> Path:
    return Path(setting("HOME") or user_data_path("wearline", appauthor=False)).expanduser().resolve()


def database() -> dict[str, Any]:
    url = setting("DATABASE_URL")
    if not url:
        # Immediate transactions queue up for the write lock; deferred ones would fail at once on meeting a writer.
        options = {"transaction_mode": "IMMEDIATE", "timeout": 120, "init_command": "PRAGMA journal_mode=WAL"}
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": home() / SQLITE_FILE, "OPTIONS": options}
    if urlsplit(url).scheme not in ("postgres", "postgresql"):
        raise ImproperlyConfigured("WEARLINE_DATABASE_URL must start with postgres://. Unset it to use SQLite.")
    try:
        return dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError as error:
        raise ImproperlyConfigured(f"WEARLINE_DATABASE_URL cannot be read: {error}") from None


def broker() -> str:
    url = setting("BROKER_URL")
    if url and urlsplit(url).scheme not in ("redis", "rediss"):
        raise ImproperlyConfigured("WEARLINE_BROKER_URL must start with redis://. Unset it to run without a broker.")
    return url


def time_zone() -> str:
    name = setting("TIME_ZONE", "UTC")
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(f"WEARLINE_TIME_ZONE: {name!r} is not a zone such as Europe/Berlin.") from None
    return name


def public_url() -> str:
    """The address that people type, for links in mail and on labels; empty if it was not set."""
    url = setting("URL").rstrip("/")
    parts = urlsplit(url)
    if url and (parts.scheme not in ("http", "https") or not parts.hostname or parts.path):
        raise ImproperlyConfigured("WEARLINE_URL must be an address with no path, such as https://wearline.example.")
    return url


def mail() -> dict[str, Any]:
    url = setting("MAIL_URL")
    parts = urlsplit(url)
    if url and (parts.scheme not in ("smtp", "smtp+tls", "smtps") or not parts.hostname):
        raise ImproperlyConfigured("WEARLINE_MAIL_URL must start with smtp://, smtp+tls:// or smtps:// and a host.")
    return {
        "host": parts.hostname or "",
        "port": parts.port or {"smtps": 465, "smtp+tls": 587}.get(parts.scheme, 25),
        "user": unquote(parts.username or ""),
        "password": unquote(parts.password or ""),
        "scheme": parts.scheme,
    }
