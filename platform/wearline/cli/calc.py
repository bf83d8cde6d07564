"""`wearline calc`: any method, JSON in and JSON out, with no database."""

import gc
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from wearline.cli.errors import BadInput
from wearline.cli.progress import progress_bar

if TYPE_CHECKING:
    from wearline.sdk import Method

MAX_INPUT_BYTES = 1 << 30
_CHUNK = 10_000


@click.command()
@click.argument("method_id", metavar="METHOD", required=False)
@click.argument("file", type=click.File("rb"), default="-")
@click.option("--list", "list_methods", is_flag=True, help="List the methods and what each answers.")
def calc(method_id: str | None, file: BinaryIO, list_methods: bool) -> None:
    """Run one calculation on a JSON object, or on a list of them.

    Reads FILE, or standard input if FILE is - or absent.
    """
    if list_methods:
        return _list_methods()
    if method_id is None:
        raise click.UsageError("Name a METHOD; `wearline calc --list` shows them.")
    # The collector would walk a whole plant's inputs again and again, and find nothing to free.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    with redirect_stdout(sys.stderr):
        method = _find(method_id)
        given = _read(file)
        many = isinstance(given, list)
        answers = ",\n".join(_answers(method, given if many else [given], many))
    click.echo((f"[{answers}]" if many else answers).encode())
    return None


def _list_methods() -> None:
    from wearline.registry.host import shared_host

    catalogue = shared_host().catalogue
    width = max(map(len, catalogue.methods), default=0)
    for method_id, method in sorted(catalogue.methods.items()):
        click.echo(f"{method_id:<{width}}  {method.answers}")
    for failure in catalogue.failures:
        click.echo(f"Warning: {failure}", err=True)


def _find(method_id: str) -> "Method[Any, Any]":
    """Import only the plugin that has the method, so that no other can slow or break the command."""
    from wearline.registry import loading

    entries = loading.installed()
    for entry in entries:
        if entry.name == method_id.partition(".")[0] and loading.package_of(entry)[0] == "wearline":
            if method := loading.load(entry).methods.get(method_id):
                return method
            break

    from wearline.registry.host import shared_host

    catalogue = shared_host().catalogue
    if method_id not in catalogue.methods:
        hints = [f"Did you mean {near}?" for near in get_close_matches(method_id, catalogue.methods, 1)]
        hints += ["`wearline calc --list` shows them all.", *catalogue.failures]
        raise BadInput(f"There is no method {method_id!r}. {' '.join(hints)}")
    owner = catalogue.methods[method_id].plugin
    return loading.load(next(entry for entry in entries if entry.name == owner)).methods[method_id]


def _read(file: BinaryIO) -> Any:
    import json

    from pydantic_core import from_json

    name = getattr(file, "name", "<stdin>")
    content = b"".join(_blocks(file, name))
    try:
        encoding = json.detect_encoding(content)
        return from_json(content if encoding == "utf-8" else content.decode(encoding))
    except ValueError as error:
        raise BadInput(f"{name} is not valid JSON: {error}") from None


def _blocks(file: BinaryIO, name: str) -> Iterator[bytes]:
    size = 0
    while block := file.read(1 << 24):
        if (size := size + len(block)) > MAX_INPUT_BYTES:
            raise BadInput(f"{name} is larger than the limit of 1 GiB.")
        yield block


def _answers(method: "Method[Any, Any]", given: list[Any], many: bool) -> Iterator[str]:
    from wearline.registry.loading import describe_error
    from wearline.sdk import Refusal

    def run(items: list[Any], first: int) -> list[str]:
        try:
            answers = method.many([method.inputs.parse(item) for item in items])
            if len(answers) != len(items) or not all(isinstance(answer, method.outputs) for answer in answers):
                raise TypeError(f"it did not answer each input with {method.outputs.__name__}")
        except Refusal as refusal:
            if len(items) == 1:
                raise BadInput(f"item {first + 1} of the list: {refusal}" if many else str(refusal)) from None
            half = len(items) // 2  # Halving finds which item was refused.
            return run(items[:half], first) + run(items[half:], first + half)
        except Exception as error:
            raise click.ClickException(f"{method.id} failed: {describe_error(error)}") from error
        return [answer.model_dump_json(indent=None if many else 2) for answer in answers]

    with progress_bar("Calculating", len(given), "cases") as advance:
        for first in range(0, len(given), _CHUNK):
            chunk = given[first : first + _CHUNK]
            yield from run(chunk, first)
            advance(len(chunk))


COMMANDS: list[click.Command] = [calc]
