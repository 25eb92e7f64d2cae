"""The interactive labs. ``fl.labs.ModelLab()`` opens one, and `catalogue` lists them.

A lab is a class named ``*Lab`` in a file of this folder named ``*_lab.py``. The files are read,
not imported, so a lesson pays only for the labs that it shows.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fatiguelab.errors import FatigueLabError
from fatiguelab.labs import saved_state

if TYPE_CHECKING:
    from fatiguelab.labs.base import Lab


@dataclass(frozen=True)
class Entry:
    """One lab. ``name`` is its class, as in ``fl.labs.<name>()``."""

    lesson: int
    slug: str
    title: str
    question: str
    name: str
    module: str

    def load(self) -> Callable[..., Lab]:
        """Import the class."""
        return getattr(import_module(self.module), self.name)


def _entries(path: Path) -> list[Entry]:
    entries = []
    for node in ast.parse(path.read_bytes()).body:
        if isinstance(node, ast.ClassDef) and node.name.endswith("Lab"):
            facts: dict[str, Any] = {
                ast.unparse(line.targets[0]): line.value.value
                for line in node.body
                if isinstance(line, ast.Assign) and isinstance(line.value, ast.Constant)
            }
            if facts.keys() >= {"lesson", "title", "question"}:
                about = (saved_state.slug(node.name), facts["title"], facts["question"])
                entries.append(Entry(facts["lesson"], *about, node.name, f"{__name__}.{path.stem}"))
    return entries


def _files() -> list[Path]:
    return sorted(Path(__file__).parent.glob("*_lab.py"))


@cache
def catalogue() -> tuple[Entry, ...]:
    """Every lab, in the order of the lessons."""
    entries = [entry for path in _files() for entry in _entries(path)]
    return tuple(sorted(entries, key=lambda entry: entry.lesson))


def load(source: Mapping[str, Any] | str | PathLike[str]) -> Lab:
    """Open the lab that a saved state, or its file, came from."""
    state = saved_state.read(source)
    saved_state.check(state)
    for entry in catalogue():
        if entry.slug == state["lab"]:
            return entry.load()().load(state)
    raise FatigueLabError(f"There is no lab {state['lab']!r} in this version of fatiguelab.")


def __getattr__(name: str) -> Any:
    if name == "Lab":
        return import_module(f"{__name__}.base").Lab
    if name.endswith("Lab"):
        for path in _files():
            if f"class {name}(".encode() in path.read_bytes():
                return getattr(import_module(f"{__name__}.{path.stem}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(["Entry", "Lab", "catalogue", "load", *(entry.name for entry in catalogue())])
