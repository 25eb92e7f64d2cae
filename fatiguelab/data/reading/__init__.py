"""Read test files as people save them. What is inferred is reported, and what is not is asked.

source → `Grid` of cells → `Table` with a header → columns → numbers and outcomes → `SNData`

The readers load on first use, so that the command line can list its flags without NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fatiguelab.data.reading.options import ReadOptions
from fatiguelab.data.reading.problems import AmbiguousData

if TYPE_CHECKING:
    from fatiguelab.data.reading.series import read_sn
    from fatiguelab.data.reading.single_column import read_history, read_strengths

__all__ = ["AmbiguousData", "ReadOptions", "read_history", "read_sn", "read_strengths"]

_HOMES = {"read_sn": "series", "read_history": "single_column", "read_strengths": "single_column"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
