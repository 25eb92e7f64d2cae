"""What testing costs, in machine hours and in money."""

from dataclasses import dataclass

from fatiguelab._types import Numbers
from fatiguelab.studies.planning.checks import above_zero


@dataclass(frozen=True)
class Costs:
    """The machine's ``frequency`` in hertz, and prices in any one currency.

    The defaults are round figures for teaching. Put in your own laboratory's.
    """

    frequency: float = 30.0
    per_specimen: float = 100.0
    per_hour: float = 10.0

    def __post_init__(self) -> None:
        above_zero(self.frequency, "The test frequency")
        above_zero(self.per_specimen, "The price of a specimen", or_zero=True)
        above_zero(self.per_hour, "The price of a machine hour", or_zero=True)

    def hours(self, cycles: Numbers) -> Numbers:
        return cycles / (3600 * self.frequency)

    def total(self, specimens: Numbers, cycles: Numbers) -> Numbers:
        """The price of ``specimens`` that run for ``cycles`` between them."""
        return specimens * self.per_specimen + self.hours(cycles) * self.per_hour
