"""The question that a reader asks when a file can be read in more than one way."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from fatiguelab.errors import DataError


class AmbiguousData(DataError):
    """Read again with the keyword ``option`` set to a key of ``choices`` ({value: label})."""

    def __init__(self, question: str, option: str, choices: Mapping[Any, str]) -> None:
        super().__init__(question, option, choices)
        self.question = question
        self.option = option
        self.choices = dict(choices)

    def __str__(self) -> str:
        lines = [f"  {self.option}={value!r}: {label}" for value, label in self.choices.items()]
        return "\n".join([f"{self.question} Choose one:", *lines])


def quoted(text: object) -> str:
    """A cell or a line as a message shows it: short, and with no control characters."""
    shown = "".join(c if c.isprintable() else " " for c in str(text)[:61])
    return f'"{shown[:60]}…"' if len(shown) > 60 else f'"{shown}"'


def listed(items: Iterable[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    rest = iter(items)
    shown = ", ".join(map(str, islice(rest, most)))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown
