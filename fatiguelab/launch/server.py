"""The course's server on one's own computer: on loopback only, and behind a token."""

import os
import secrets
import signal
import warnings
from importlib import import_module
from typing import Any

from jupyter_server.serverapp import ServerApp
from tornado.netutil import bind_sockets
from traitlets.config import Config

from fatiguelab.errors import FatigueLabError
from fatiguelab.launch.configuration import configure
from fatiguelab.launch.lesson_copies import LessonCopies

LOOPBACK = "127.0.0.1"


def serve(front_end: str, port: int | None, open_browser: bool) -> None:
    """Serve the course until interrupted. These settings outrank the user's Jupyter files."""
    config = Config()
    if port is not None:
        _require_free(port)
        config.ServerApp.port = port
        config.ServerApp.port_retries = 0
    configure(config, front_end)
    token = secrets.token_hex(24)
    config.IdentityProvider.token = config.PasswordIdentityProvider.token = token
    config.ServerApp.update(
        ip=LOOPBACK,
        base_url="/",
        allow_remote_access=False,
        allow_root=True,  # containers often have no other user
        open_browser=open_browser,
    )
    _quieten(config)
    server = ServerApp.instance(config=config, browser_open_file=_redirect_page())
    server.initialize(argv=[])
    server.log.setLevel(server.log_level)  # or each relayed message makes a record that none reads
    # Left alone, Ctrl+C asks a question that this log level hides, or on Windows strands kernels.
    signal.signal(signal.SIGINT, signal.getsignal(signal.SIGTERM))
    server.io_loop.add_callback(_announce, server, token)
    server.start()


def _require_free(port: int) -> None:
    try:
        for socket in bind_sockets(port, LOOPBACK):
            socket.close()
    except OSError as error:
        raise FatigueLabError(
            f"Port {port} cannot be used ({error.strerror}): choose another, or leave --port out."
        ) from error


def _quieten(config: Config) -> None:
    """Leave the terminal to the address and to real errors."""
    config.ServerApp.log_level = config.LabApp.log_level = "ERROR"
    import_module("voila")  # first, because importing it turns these warnings on
    warnings.simplefilter("ignore", DeprecationWarning)


def _redirect_page() -> str:
    """Where to write the file that hands the token to the browser.

    Jupyter's own choice is under ~/.local, which a browser installed as a snap may not read.
    """
    folder = LessonCopies().private_folder / "open"
    folder.mkdir(mode=0o700, exist_ok=True)
    return str(folder / f"{os.getpid()}.html")


def _announce(server: Any, token: str) -> None:
    address = f"{server.connection_url.rstrip('/')}{server.default_url}?token={token}"
    print(
        f"The course is running at\n\n    {address}\n\n"
        f"Your lessons and answers are in {server.root_dir}\nPress Ctrl+C to stop.",
        flush=True,
    )
