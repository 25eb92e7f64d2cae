"""Read test files as people save them. What is inferred is reported, and what is not is asked.

source → `Grid` of cells → `Table` with a header → columns → numbers and outcomes → `SNData`
"""

from fatiguelab.data.reading.options import ReadOptions
from fatiguelab.data.reading.problems import AmbiguousData
from fatiguelab.data.reading.series import read_sn
from fatiguelab.data.reading.single_column import read_history, read_strengths

__all__ = ["AmbiguousData", "ReadOptions", "read_history", "read_sn", "read_strengths"]
