import click

from wearline import __version__
from wearline.cli.calc import calc


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="wearline")
def main() -> None:
    """How long each part has left, and how sure that is."""


main.add_command(calc)
