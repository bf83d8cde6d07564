import click

from wearline import __version__
from wearline.cli import assess, backups, calc, files, indicators, messages, mqtt, people, processes


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="wearline")
def main() -> None:
    """How long each part has left, and how sure that is."""


for module in (assess, backups, calc, files, indicators, messages, mqtt, people, processes):
    for command in module.COMMANDS:
        main.add_command(command)
