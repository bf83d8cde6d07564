"""The long-running commands: `serve`, `demo`, `worker` and `beat`."""

import os
import signal
import socket
import sys
import time

import click

from wearline.cli.database import with_database
from wearline.cli.errors import BadInput

_port = click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 serves the whole network.")
@_port
@with_database
def serve(host: str, port: int) -> None:
    """Serve Wearline. With no broker set, also run its worker and schedule."""
    from django.conf import settings

    from wearline.people.links import first_admin_link
    from wearline.people.managing import needs_first_admin

    listener = _listen(host, port)
    link = (settings.PUBLIC_URL or _address(listener)) + first_admin_link()
    _serve(listener, f"Open this link to create the first admin: {link}" if needs_first_admin() else "")


@click.command()
@_port
def demo(port: int) -> None:
    """Serve a made-up plant, kept apart from your data, and print a link that signs you in."""
    from wearline.config import environment

    listener = _listen("127.0.0.1", port)
    os.environ.update(WEARLINE_HOME=str(environment.home() / "demo"), WEARLINE_COOKIE_NAME="wearline-demo")
    for name in ("DATABASE_URL", "BROKER_URL", "MAIL_URL", "URL", "SECRET_KEY"):
        os.environ.pop(f"WEARLINE_{name}", None)
    _discard_old_demo()
    _serve_demo(listener)


def _discard_old_demo() -> None:
    """The demo is dated from the day on which it is built, so it lasts for that day."""
    from wearline import __version__
    from wearline.config import environment

    home, stamp = environment.home(), f"{__version__} {time.strftime('%Y-%m-%d')}"
    marker, database = home / "demo-built", home / environment.SQLITE_FILE
    if database.exists() and not marker.exists():
        raise BadInput(f"{home} holds a database that is not the demo's. Set WEARLINE_HOME to another folder.")
    if marker.exists() and marker.read_text() != stamp:
        for file in home.glob(f"{database.name}*"):
            file.unlink()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    marker.write_text(stamp)


@with_database
def _serve_demo(listener: socket.socket) -> None:
    from wearline.cli.progress import progress_bar
    from wearline.demo.build import STEPS, demo_user
    from wearline.people.links import sign_in_link

    with progress_bar("Building the demo plant", STEPS, "steps") as advance:
        person = demo_user(advance)
    _serve(listener, f"Open this link to sign in: {_address(listener)}{sign_in_link(person)}")


@click.command()
@click.option("--concurrency", type=click.IntRange(1, 64), default=2, show_default=True, help="Processes to run.")
@with_database
def worker(concurrency: int) -> None:
    """Run a Celery worker, for a deployment with a broker."""
    from wearline.core import background, supervisor

    _require_broker()
    try:
        background.run_worker(concurrency)
    except supervisor.CannotStart as error:
        raise click.ClickException(str(error)) from None


@click.command()
@with_database
def beat() -> None:
    """Run the schedule, for a deployment with a broker."""
    from wearline.core import background

    _require_broker()
    signal.signal(signal.SIGTERM, lambda *_signal: sys.exit(0))
    background.run_beat()


def _require_broker() -> None:
    from django.conf import settings

    if not settings.BROKER_URL:
        raise BadInput("WEARLINE_BROKER_URL is not set. With no broker, `wearline serve` does this work itself.")


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise BadInput(f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port.") from None


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = "127.0.0.1" if host in ("0.0.0.0", "::") else host
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _serve(listener: socket.socket, greeting: str = "") -> None:
    import threading

    import waitress
    from django.conf import settings
    from django.core.handlers.wsgi import WSGIHandler

    from wearline.config import boot
    from wearline.core import background
    from wearline.registry.host import close_hosts, shared_host

    threading.Thread(target=lambda: shared_host().catalogue, daemon=True).start()
    if not settings.BROKER_URL:
        background.start_embedded()
    signal.signal(signal.SIGTERM, lambda *_signal: sys.exit(0))
    click.echo("\n".join(filter(None, [f"Wearline is serving at {_address(listener)}/", greeting])))
    waitress.serve(
        WSGIHandler(),
        sockets=[listener],
        threads=8,
        ident="Wearline",
        clear_untrusted_proxy_headers=False,
        # What waitress spools to a full disk, it drops without a word.
        inbuf_overflow=settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
    )
    # Threads in the middle of work are not waited for: their transactions roll back, and their marks stay stale.
    close_hosts()
    boot.fold_journal()
    os._exit(0)


COMMANDS: list[click.Command] = [serve, demo, worker, beat]
