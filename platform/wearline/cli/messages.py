"""`wearline messages`."""

from io import BytesIO

import click

from wearline.cli.errors import BadInput


@click.command()
@click.argument("package")
def messages(package: str) -> None:
    """Print all that a plugin may say, as a .pot file for translators.

    PACKAGE is the name by which the plugin is imported, or wearline for the platform's own words.
    """
    from babel.messages.pofile import write_po

    from wearline.ui.messages import catalogue_of

    try:
        catalogue = catalogue_of(package)
    except ValueError as error:
        raise BadInput(str(error)) from None
    write_po(written := BytesIO(), catalogue, width=120)
    click.echo(written.getvalue(), nl=False)


COMMANDS = [messages]
