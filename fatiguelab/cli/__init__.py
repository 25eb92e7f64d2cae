"""The ``fatiguelab`` command.

Each module here that defines ``add_parser(subparsers)`` is a subcommand. Its parser sets
``run``, which takes the parsed arguments and returns the exit status. All are imported for every
command, so they leave heavy imports to ``run``.
"""

import argparse
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module

from fatiguelab import __version__
from fatiguelab.cli import launchers
from fatiguelab.errors import FatigueLabError

__all__ = ["main"]

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    _survive_narrow_encodings()
    args = _parser().parse_args(argv)
    try:
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (FatigueLabError, OSError) as error:
        print(f"fatiguelab: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fatiguelab",
        description="An interactive course in probabilistic fatigue. With no command, it opens "
        "your own copy of the lessons in JupyterLab.",
    )
    parser.add_argument("--version", action="version", version=f"fatiguelab {__version__}")
    launchers.open_jupyterlab_by_default(parser)
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for found in pkgutil.iter_modules(__path__):
        module = import_module(f"{__name__}.{found.name}")
        if hasattr(module, "add_parser"):
            module.add_parser(subparsers)
    return parser


def _survive_narrow_encodings() -> None:
    """Escape what the console cannot show, such as σ in a Windows code page, and carry on."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.errors != "backslashreplace":
            stream.reconfigure(errors="backslashreplace")
