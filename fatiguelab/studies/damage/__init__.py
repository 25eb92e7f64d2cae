"""Damage under variable loading: blocks of cycles, and load histories counted by rainflow."""

from fatiguelab.studies.damage.accumulation import Damage, accumulate, equivalent_cycles
from fatiguelab.studies.damage.counting import CountedCycles, count_cycles
from fatiguelab.studies.damage.histories import broad_band, narrow_band

__all__ = [
    "CountedCycles",
    "Damage",
    "accumulate",
    "broad_band",
    "count_cycles",
    "equivalent_cycles",
    "narrow_band",
]
