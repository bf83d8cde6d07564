"""Removing a person. The account stays, closed, because records and signatures name it."""

from collections.abc import Callable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.people.managing import roles_of, save_user
from wearline.plant import tree
from wearline.plant.models import Change


@dataclass(frozen=True)
class Holding:
    """Something that people hold in another app, which adds it to `HOLDINGS` as it starts."""

    warning: Callable[[User], str]
    """What removing this person would do to theirs, as a sentence. Empty if they hold none."""
    release: Callable[[Change, User], None]


HOLDINGS: list[Holding] = []


def what_follows(person: User) -> list[str]:
    return [words for holding in HOLDINGS if (words := holding.warning(person))]


def remove_person(change: Change, person: User) -> None:
    """Removing them twice is harmless. Raises `ValidationError`."""
    if change.by == person:
        raise ValidationError(_("You cannot remove yourself. Ask another admin."))
    tree.lock()
    person = User.objects.get(pk=person.pk)
    person.is_active, person.is_removed = False, True
    person.set_unusable_password()  # This ends their sessions and links for good, even if they are let back in.
    save_user(change, person, roles_of(person))
    for holding in HOLDINGS:
        holding.release(change, person)
