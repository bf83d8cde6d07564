"""Slowing down guesses. Counts are in the database, so they hold across processes and restarts."""

import hashlib
from datetime import timedelta

from django.utils import timezone

from wearline.accounts.models import Attempt

WINDOW = timedelta(minutes=15)
TRIES_PER_NAME = 8
TRIES_PER_ADDRESS = 100
"""High, as a whole plant may come through one proxy."""
RESETS_PER_ADDRESS = 3


def allow(subject: str, most: int) -> Attempt | None:
    """Count one try, unless `subject` has used up its own. It is counted first, so guesses sent at once all count."""
    Attempt.objects.filter(at__lt=timezone.now() - WINDOW).delete()
    attempt = Attempt.objects.create(key=_key(subject))
    if Attempt.objects.filter(key=attempt.key, pk__lte=attempt.pk).count() <= most:
        return attempt
    attempt.delete()
    return None


def forget(subject: str) -> None:
    Attempt.objects.filter(key=_key(subject)).delete()


def _key(subject: str) -> str:
    return hashlib.sha256(subject.casefold().encode(errors="replace")).hexdigest()
