"""The figures of an exercise: drawn for each student, and filled into its text."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, TypeAlias

from fatiguelab.exercises.errors import ExerciseError

# Markdown in which <<name>> or <<name:.3g>> stands for a figure, or a function that writes it.
Text: TypeAlias = str | Callable[["Figures"], str]

# A sequence to draw one value from, or a function of the other figures.
Source: TypeAlias = Sequence[Any] | Callable[["Figures"], Any]

# Braces belong to LaTeX, hence the angle brackets.
_PLACEHOLDER = re.compile(r"<<(\w+)(?::([^<>]+))?>>")


def steps(first: float, last: float, step: float) -> list[float]:
    """Round values from ``first`` to ``last``, both included."""
    count = int((last - first) / step + 1e-9) + 1
    return [float(f"{first + index * step:.12g}") for index in range(count)]


def format_number(value: float, digits: int = 4) -> str:
    """A number as an engineer writes it: 0.0312, 412.5, 183,400 or 2.5e+09."""
    rounded = float(f"{value:.{digits}g}")
    if 1e4 <= abs(rounded) < 1e9:
        return f"{rounded:,.{digits + 9}g}"
    return f"{rounded:.{max(digits, 4)}g}"


class Figures:
    """One student's figures for one exercise, as attributes, each worked out on first use."""

    def __init__(self, sources: Mapping[str, Source], student: str, exercise: str) -> None:
        self._sources = sources
        self._identity = f"{student}\n{exercise}"

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._sources:
            raise ExerciseError(f"There is no figure {name!r}, only: {', '.join(self._sources)}.")
        source = self._sources[name]
        value = source(self) if callable(source) else source[self.draw(name) % len(source)]
        setattr(self, name, value)
        return value

    def draw(self, purpose: str) -> int:
        """A 32-bit number for this student and exercise.

        It comes from a hash, which unlike a random generator is the same in every version of
        Python and NumPy.
        """
        digest = hashlib.sha256(f"{self._identity}\n{purpose}".encode()).digest()
        return int.from_bytes(digest[:4], "big")

    @property
    def seed(self) -> int:
        """A seed for a simulation of the student's own."""
        return self.draw("seed")

    def fill(self, text: Text) -> str:
        """The text with each placeholder replaced by its figure."""
        return _PLACEHOLDER.sub(self._written, text(self) if callable(text) else text)

    def _written(self, placeholder: re.Match[str]) -> str:
        name, style = placeholder.groups()
        value = getattr(self, name)
        if style:
            return format(value, style)
        if not isinstance(value, Real):
            return str(value)
        # A given figure is shown whole, or the student would work from another number.
        given = not callable(self._sources.get(name))
        return format_number(float(value), 12 if given else 4)
