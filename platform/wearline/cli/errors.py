import click


class BadInput(click.ClickException):
    """Input that was refused; nothing has changed."""

    exit_code = 2
