"""`wearline token` and `wearline mqtt`."""

import signal
from functools import partial

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput
from wearline.sensors.broker import Broker


@click.command()
@click.argument("name")
@with_database
def token(name: str) -> None:
    """Print a new API token for the account NAME.

    It has that account's rights, and is revoked on the Tokens page.
    """
    from wearline.accounts.models import User
    from wearline.api.tokens import issue, new_secret
    from wearline.plant.models import Change
    from wearline.plant.writing import changing, is_storable

    person = User.objects.filter(username=User.normalize_username(name)).first() if is_storable(name) else None
    if person is None:
        raise BadInput(f"There is no account {name!r}. Make one with `wearline user add`.")
    if not person.is_active:
        raise BadInput(f"The account {name!r} may not sign in, so a token would not work.")
    secret = new_secret()
    with changing(None, Change.Source.COMMAND) as change:
        issue(change, person, "Command line", secret)
    click.echo(secret)


@click.command()
@click.option("--url", envvar="WEARLINE_MQTT_URL", show_envvar=True, help="mqtt://HOST:PORT, or mqtts:// for TLS.")
def mqtt(url: str | None) -> None:
    """Store the readings that sensors publish to an MQTT broker."""
    if not url:
        raise BadInput("Name the broker with --url or WEARLINE_MQTT_URL, as in mqtt://HOST:1883.")
    try:
        broker = Broker.at(url.strip())
    except ValueError as error:
        raise BadInput(str(error)) from None
    _listen(broker)


@with_database
def _listen(broker: Broker) -> None:
    from wearline.sensors.listener import Denied, Listener

    listener = Listener(broker, partial(click.echo, err=True))
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_signal: listener.stopping.set())
    try:
        listener.run()
    except Denied as error:
        raise BadInput(f"{error}. Check the user and password in the address.") from None


COMMANDS: list[click.Command] = [token, mqtt]
