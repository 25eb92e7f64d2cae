"""An interactive course in probabilistic fatigue, and the estimators behind it.

Names load on first use, so importing the package costs nothing and loads no widget library.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_MODULES = {
    "bundle": "mechanics.bundle",
    "crack": "mechanics.crack",
    "damage": "studies.damage",
    "datasets": "data.datasets",
    "exercises": "exercises",
    "export": "export",
    "labs": "labs",
    "normalising": "estimation.normalising",
    "planning": "studies.planning",
    "priors": "estimation.priors",
    "sensitivity": "studies.sensitivity",
    "snpl": "estimation.snpl",
}

_NAMES = {
    "AmbiguousData": "data.reading",
    "DataError": "errors",
    "FatigueLabError": "errors",
    "Fit": "estimation.result",
    "FitError": "errors",
    "LognormalCurve": "models.lognormal_curve",
    "MODELS": "models.registry",
    "Model": "models.base",
    "Parameter": "models.parameter",
    "ParameterError": "errors",
    "Posterior": "estimation.posterior",
    "SNData": "data.sndata",
    "SN_MODELS": "models.registry",
    "compare": "estimation.comparison",
    "design_curve": "studies.design_curve",
    "fit": "estimation.fitting",
    "load_fit": "export.saved_fit",
    "posterior": "estimation.posterior",
    "read_history": "data.reading",
    "read_sn": "data.reading",
    "read_strengths": "data.reading",
    "save_fit": "export.saved_fit",
    "staircase": "estimation.staircase",
    "straight_line": "estimation.straight_line",
}

__all__ = sorted([*_MODULES, *_NAMES])


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        value = import_module(f"{__name__}.{_MODULES[name]}")
    elif name in _NAMES:
        value = getattr(import_module(f"{__name__}.{_NAMES[name]}"), name)
    else:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
