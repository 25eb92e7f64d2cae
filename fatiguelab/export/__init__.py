"""Results as files: a table, a chart, a saved fit, a script and a report.

Names load on first use, so that writing a CSV needs neither SciPy nor matplotlib.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "chart_image": "chart",
    "data_csv": "specimens",
    "fit_json": "saved_fit",
    "html_report": "report",
    "load_fit": "saved_fit",
    "python_script": "script",
    "save_fit": "saved_fit",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
