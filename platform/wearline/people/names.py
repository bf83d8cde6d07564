"""Telling people apart: no two may go by names that a reader would take for the same."""

import unicodedata
from collections.abc import Iterable

from wearline.accounts.models import User

# Cyrillic and Greek letters that are drawn like Latin ones.
_LOOK_ALIKES = str.maketrans("аевкмнорстухіјѕαβεζικμορτχ", "aebkmhopctyxijsabezikmoptx")


def user_name_in_use(username: str, asker: User) -> str | None:
    """Another account's user name, if it differs from this one by its case at most."""
    others = User.objects.exclude(pk=asker.pk).values_list("username", flat=True)
    return next((other for other in others if _caseless(other) == _caseless(username)), None)


def is_anothers_name(name: str, asker: User) -> bool:
    """Whether somebody else is shown by this name. A removed person keeps theirs, since their records stay."""
    return reads_as_one_of(name, map(str, User.objects.exclude(pk=asker.pk).only("username", "full_name")))


def reads_as_one_of(name: str, others: Iterable[str]) -> bool:
    return bool(wanted := _as_read(name)) and wanted in map(_as_read, others)


def _caseless(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _as_read(name: str) -> str:
    """Without case, Latin accents, spaces, punctuation or anything unseen."""
    letters = unicodedata.normalize("NFKD", _caseless(name))
    kept = (one for one in letters if unicodedata.category(one)[0] in "LNM" and not "\u0300" <= one <= "\u036f")
    return "".join(kept).translate(_LOOK_ALIKES)
