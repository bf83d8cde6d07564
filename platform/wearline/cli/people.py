"""`wearline user` and `wearline token`."""

from typing import TYPE_CHECKING

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput

if TYPE_CHECKING:
    from wearline.accounts.models import User

_ROLES = ["viewer", "technician", "engineer", "manager", "admin"]


@click.group()
def user() -> None:
    """Manage accounts."""


@user.command()
@click.argument("name")
@click.option("--role", type=click.Choice(_ROLES), required=True)
@click.option("--site", "sites", metavar="TAG", multiple=True, help="Only this site; may be repeated.")
@with_database
def add(name: str, role: str, sites: tuple[str, ...]) -> None:
    """Add an account, and print the one-time link that sets its password."""
    from django.core.exceptions import ValidationError

    from wearline.people.managing import add_user
    from wearline.plant.lookup import assets_by_tag

    found = assets_by_tag(None, sites)
    for tag in sites:
        if tag not in found or found[tag].parent_id is not None:
            raise BadInput(f"--site: there is no site {tag!r}. A site is an asset with no parent.")
    try:
        person = add_user(name, role, sorted({found[tag].pk for tag in sites}))
    except ValidationError as error:
        raise BadInput(f"{name}: {' '.join(error.messages)}") from None
    _print_link(person)


@user.command()
@click.argument("name")
@with_database
def link(name: str) -> None:
    """Print a new one-time link that sets an account's password."""
    from wearline.people.trail import record_about
    from wearline.plant.changes.writing import changing
    from wearline.plant.models import Change

    person = _account(name)
    with changing(None, Change.Source.COMMAND) as change:
        record_about(change, person, "password link", "issued")
    _print_link(person)


@click.command()
@click.argument("name")
@with_database
def token(name: str) -> None:
    """Print a new API token for the account NAME.

    It has that account's rights, and is revoked on the Tokens page.
    """
    from wearline.api.tokens import issue, new_secret
    from wearline.plant.changes.writing import changing
    from wearline.plant.models import Change

    person, secret = _account(name), new_secret()
    if not person.is_active:
        raise BadInput(f"The account {name!r} may not sign in, so a token would not work.")
    with changing(None, Change.Source.COMMAND) as change:
        issue(change, person, "Command line", secret)
    click.echo(secret)


def _account(name: str) -> "User":
    from wearline.accounts.models import User
    from wearline.plant.changes.writing import is_storable

    person = User.objects.filter(username=User.normalize_username(name)).first() if is_storable(name) else None
    if person is None:
        raise BadInput(f"There is no account {name!r}. Make one with `wearline user add`.")
    return person


def _print_link(person: "User") -> None:
    from django.conf import settings

    from wearline.people.links import password_link

    click.echo(f"This link sets the password of {person.username}. It works once, within three days:", err=True)
    click.echo((settings.PUBLIC_URL or "http://127.0.0.1:8000") + password_link(person))


COMMANDS: list[click.Command] = [user, token]
