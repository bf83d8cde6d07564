"""The broker's address."""

from dataclasses import dataclass, field
from typing import Self
from urllib.parse import unquote, urlsplit

_PORTS = {"mqtt": 1883, "mqtts": 8883}


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    uses_tls: bool
    user: str
    password: str = field(repr=False)

    @classmethod
    def at(cls, url: str) -> Self:
        """Raises `ValueError`, whose words never repeat the address: it may hold a password."""
        try:
            parts = urlsplit(url)
            host, port = parts.hostname or "", parts.port or _PORTS[parts.scheme]
            is_valid = parts.scheme in _PORTS and host.encode("idna") and not parts.path.strip("/")
        except (ValueError, KeyError):
            is_valid = False
        if not is_valid:
            raise ValueError("The broker's address must look like mqtt://HOST:1883 or mqtts://USER:PASSWORD@HOST:8883.")
        return cls(host, port, parts.scheme == "mqtts", unquote(parts.username or ""), unquote(parts.password or ""))

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"
