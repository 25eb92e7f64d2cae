"""``fatiguelab`` and ``fatiguelab app``: one server, opened at two different pages."""

import argparse
from typing import Any

_HIGHEST_PORT = 65535


def open_jupyterlab_by_default(parser: argparse.ArgumentParser) -> None:
    _add_options(parser)
    parser.set_defaults(run=run, front_end="lab", port=None, no_browser=False)


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "app",
        help="open the course with the code hidden, for a projector",
        description="Open a home page of the lessons and of single labs, with the code hidden.",
    )
    _add_options(parser)
    parser.set_defaults(run=run, front_end="app")


def run(args: argparse.Namespace) -> int:
    from fatiguelab.launch.server import serve

    serve(args.front_end, port=args.port, open_browser=not args.no_browser)
    return 0


def _add_options(parser: argparse.ArgumentParser) -> None:
    # With no defaults here, an option means the same before and after the word "app".
    parser.add_argument(
        "--port",
        type=_port,
        default=argparse.SUPPRESS,
        help="listen on this port (default: 8888, or a free one near it)",
    )
    parser.add_argument(
        "--no-browser",
        action="store_true",
        default=argparse.SUPPRESS,
        help="print the address without opening a browser",
    )


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= _HIGHEST_PORT):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 to 65535")
    return int(text)
