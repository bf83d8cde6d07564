"""`wearline mqtt`."""

import signal
from functools import partial

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput
from wearline.sensors.broker import Broker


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


COMMANDS: list[click.Command] = [mqtt]
