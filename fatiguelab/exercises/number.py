"""An exercise whose answer is a number, within a tolerance."""

from dataclasses import dataclass
from typing import Any

from fatiguelab.exercises.arithmetic import read_number
from fatiguelab.exercises.base import Exercise, Verdict
from fatiguelab.exercises.errors import ExerciseError
from fatiguelab.exercises.figures import Figures, format_number


@dataclass(frozen=True, eq=False, kw_only=True)
class Number(Exercise):
    """``answer``, and that of each mistake, is a function of the figures.

    ``tolerance`` is relative. ``absolute``, in the answer's unit, replaces it when given.
    """

    unit: str = ""
    tolerance: float = 0.02
    absolute: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if not all(callable(item) for item in (self.answer, *(m.answer for m in self.mistakes))):
            raise ExerciseError(f"Each answer of {self.name} must be a function of the figures.")

    def margin(self, value: float) -> float:
        """How far from ``value`` an answer may lie and still count as it."""
        return self.tolerance * abs(value) if self.absolute is None else self.absolute

    @property
    def precision(self) -> str:
        if self.absolute is None:
            return f"within {100 * self.tolerance:g}%"
        unit = "percentage points" if self.unit == "%" else self.unit
        return f"within {self.absolute:g} {unit}".rstrip() if self.absolute else "exactly"

    def mark(self, submitted: str, figures: Figures) -> Verdict:
        value = read_number(submitted, self.unit)
        if self._counts_as(value, figures.answer):
            return Verdict(True)
        known = [(self._value(mistake.answer, figures), mistake) for mistake in self.mistakes]
        matches = [pair for pair in known if self._counts_as(value, pair[0])]
        if matches:
            _, nearest = min(matches, key=lambda pair: abs(pair[0] - value))
            return self.verdict_on(nearest, figures)
        return Verdict(False, self._general_advice(value, figures.answer))

    def key(self, figures: Figures) -> str:
        return f"{format_number(figures.answer, 5)} {self.unit}".rstrip() + f" ({self.precision})"

    def _counts_as(self, value: float, target: float) -> bool:
        # The slack keeps an answer on the very edge from failing by a rounding error.
        return abs(value - target) / (1 + 1e-9) <= self.margin(target) < float("inf")

    def _general_advice(self, value: float, right: float) -> str:
        read = f"Your answer reads as {format_number(value, 6)} {self.unit}".rstrip()
        if self._counts_as(-value, right):
            return f"{read}. Check its sign."
        if self._counts_as(100 * value, right) or self._counts_as(value / 100, right):
            return f"{read}, which is out by a factor of 100. Check the unit asked for."
        if abs(value - right) <= 3 * self.margin(right) and self.margin(right) < 0.1 * abs(right):
            return f"{read}, which is close. Check each step, and keep more digits on the way."
        return f"{read}. Check each step, or take a hint."

    def _value(self, answer: Any, figures: Figures) -> float:
        return float(answer(figures))
