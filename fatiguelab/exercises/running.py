"""Runs a reader's function on some cases. This stops accidents; it is not a sandbox."""

import ast
import copy
import io
import math
import sys
import time
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from types import CodeType
from typing import Any

import numpy as np

import fatiguelab

CPU_SECONDS = 5.0
_FILENAME = "<your code>"
_MOST_PRINTED = 2000


@dataclass(frozen=True)
class Failure:
    """Stands for the result of a call that raised."""

    kind: str
    message: str


class _OutOfTime(BaseException):
    """Not an Exception, so that the reader's ``except Exception`` lets it through."""


class _ShortOutput(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(0, _MOST_PRINTED - self.tell())])
        return len(text)


def run_function(source: str, name: str, cases: Sequence[tuple]) -> tuple[list[Any], str]:
    """What the function ``name`` in ``source`` returns for each case, and what it printed."""
    namespace = {"__name__": "answer", "np": np, "math": math, "fl": fatiguelab}
    # In a kernel the usual ones would wait for ever, or end it.
    namespace |= {"input": _no_input, "exit": _no_exit, "quit": _no_exit}
    printed = _ShortOutput()
    try:
        with redirect_stdout(printed), warnings.catch_warnings(action="ignore"), _time_limit():
            exec(_compiled(source), namespace)
            if not callable(namespace.get(name)):
                raise NameError(f"there is no function called {name}. Keep the def line as given.")
            results = [_call(namespace[name], case) for case in cases]
    except _OutOfTime:
        message = f"Stopped after {CPU_SECONDS:g} seconds. Is there a loop that never ends?"
        results = [Failure("timeout", message)] * len(cases)
    except (Exception, SystemExit) as error:
        results = [_failure(error)] * len(cases)
    return results, printed.getvalue()


def _compiled(source: str) -> CodeType:
    tree = ast.parse(source, _FILENAME)
    for node in ast.walk(tree):
        # ``while True: pass`` is a single jump, which tracing never sees. Give it a step to take.
        if isinstance(node, ast.While):
            node.body.insert(0, ast.Expr(ast.Name("__name__", ast.Load())))
    return compile(ast.fix_missing_locations(tree), _FILENAME, "exec")


def _call(function: Any, case: tuple) -> Any:
    try:
        return function(*copy.deepcopy(case))
    except (Exception, SystemExit) as error:
        return _failure(error)


def _failure(error: BaseException) -> Failure:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == _FILENAME]
    kind, message = type(error).__name__, str(error)
    if isinstance(error, SyntaxError):
        lines, message = [error.lineno], error.msg
    place = f" on line {lines[-1]}" if lines and lines[-1] else ""
    return Failure(kind, f"{kind}{place}: {message[:_MOST_PRINTED]}")


def _no_input(prompt: str = "") -> str:
    raise RuntimeError("input() has nobody to ask here. Use the function's arguments.")


def _no_exit(status: object = None) -> None:
    raise RuntimeError("exit() would end the lesson. Leave a function with return.")


@contextmanager
def _time_limit() -> Iterator[None]:
    """Voilà has no button to interrupt a kernel, and tracing needs no thread or signal."""
    earliest, deadline = time.monotonic() + CPU_SECONDS, time.process_time() + CPU_SECONDS

    def watch(frame: Any, event: str, argument: Any) -> Any:
        if frame.f_code.co_filename != _FILENAME:
            return None
        # A busy machine must not fail a right answer, but the CPU clock is slow to read.
        if time.monotonic() > earliest and time.process_time() > deadline:
            raise _OutOfTime
        return watch

    previous = sys.gettrace()
    sys.settrace(watch)
    try:
        yield
    finally:
        sys.settrace(previous)
