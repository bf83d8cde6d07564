"""Files in a format that a plugin reads."""

import re
from pathlib import Path

from django.utils.translation import gettext as _

from wearline.core.batches import batches
from wearline.exchange.files import size_limits
from wearline.exchange.files.sheets import Allowance, Sheet
from wearline.exchange.reports import Unreadable
from wearline.registry.host import shared_host
from wearline.registry.process import PluginError
from wearline.sdk import Refusal

_SPREADSHEETS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")


def suffixes() -> list[str]:
    formats = (known for plugin in shared_host().catalogue.plugins for known in plugin.file_formats)
    return [suffix for known in formats for suffix in known.suffixes]


def read_by_plugin(name: str, path: Path, allowance: Allowance) -> Sheet | None:
    """None if no plugin takes the file for its own."""
    ending = re.sub(r" \(\d+\)$", "", name).lower()  # A second file of one name is numbered.
    if ending.endswith(_SPREADSHEETS) and path.stat().st_size > size_limits.MAX_SPREADSHEET_FOR_PLUGINS:
        return None
    for plugin in shared_host().catalogue.plugins:
        for place, known in enumerate(plugin.file_formats):
            if not ending.endswith(known.suffixes):
                continue
            try:
                rows = shared_host().read_file(plugin.name, place, path.read_bytes(), allowance.rows)
            except (Refusal, PluginError) as error:
                reason = error.reason if isinstance(error, Refusal) else str(error)
                message = _("This cannot be read as “%(format)s”: %(reason)s.")
                raise Unreadable(message % {"format": known.name, "reason": reason.rstrip(".")}) from None
            if rows is not None:
                sheet = Sheet(name)
                for batch in batches(rows, 2000):
                    sheet.extend(batch, allowance)
                return sheet
    return None
