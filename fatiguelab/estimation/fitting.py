"""`fit`: from data and a model's name to a `Fit`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import Any

import numpy as np

from fatiguelab.data.sndata import SNData
from fatiguelab.errors import DataError, FitError, ParameterError
from fatiguelab.estimation.data_checks import require_enough
from fatiguelab.estimation.objective import Objective, Prior
from fatiguelab.estimation.result import Fit
from fatiguelab.estimation.search import Found, best_of, climb_from, search
from fatiguelab.models.base import Model
from fatiguelab.models.registry import model_class as find_model

# Estimators other than maximum likelihood, each a module with an `estimate` function.
_OTHER_METHODS = {"two-step": "two_step", "least-squares": "least_squares"}
METHODS = ("ml", *_OTHER_METHODS)


def fit(
    data: SNData,
    model: str | type[Model] = "basquin",
    *,
    method: str = "ml",
    fixed: Mapping[str, float] | None = None,
    free: Iterable[str] = (),
    priors: Mapping[str, Prior] | None = None,
    start: Mapping[str, float] | Model | None = None,
    **options: Any,
) -> Fit:
    """Fit a model, by censored maximum likelihood unless ``method`` says otherwise.

    fixed: parameters to hold, with their values.
    free: parameters to estimate although the model holds them by default.
    priors: objects with a ``logpdf``, by parameter. The result is then the posterior mode.
    start: climb from these values only, in place of the global search.
    options: the model's own, such as ``life_dist="sev"``.
    """
    if method not in METHODS:
        raise ParameterError(f"There is no method {method!r}. Choose from: {', '.join(METHODS)}.")
    model_class = find_model(model)
    given = settle(data, model_class, {**options, **(fixed or {})}, free, priors or {})
    if method == "ml":
        starts = None if start is None else [start.params if isinstance(start, Model) else start]
        return maximise(data, model_class, given, priors or {}, starts)
    if priors:
        raise ParameterError(f"Priors need the likelihood, so the {method} method takes none.")
    estimator = import_module(f"{__package__}.{_OTHER_METHODS[method]}")
    fitted, remarks = estimator.estimate(data, model_class, given)
    return Fit(fitted, data, _free_names(model_class, given), method, remarks=tuple(remarks))


def settle(
    data: SNData,
    model_class: type[Model],
    chosen: Mapping[str, Any],
    free: Iterable[str] = (),
    priors: Mapping[str, Prior] | None = None,
) -> dict[str, Any]:
    """Every option and held parameter of a fit, checked, with the data found fit to use."""
    if not isinstance(data, SNData):
        raise DataError(
            f"A fit needs SNData, not {type(data).__name__}. Make it with SNData(stress, cycles, "
            "runout) or read_sn(file)."
        )
    freed = [*([free] if isinstance(free, str) else free), *(priors or {})]
    model_class.refuse_unknown([*chosen, *freed])
    given = {o.name: o.checked(chosen.get(o.name, o.default)) for o in model_class.options}
    ties, awaited = model_class.ties(given), []
    for item in model_class.parameters:
        name = item.name
        if name in ties and (name in chosen or name in freed):
            raise ParameterError(f"With these options {name} follows from the other parameters.")
        if name in chosen and name in freed:
            raise ParameterError(f"{name} cannot be both held and estimated.")
        if name in chosen:
            given[name] = item.checked(chosen[name])
        elif item.fixed and item.default is None:
            if name in freed:
                raise ParameterError(f"{name} is a convention, so it cannot be estimated.")
            awaited.append(name)
        elif item.fixed and name not in freed:
            given[name] = item.default
    informed = bool(priors) or any(not i.fixed and i.name in chosen for i in model_class.parameters)
    unknowns = len(_free_names(model_class, given)) - len(awaited) - len(priors or {})
    require_enough(data, unknowns, informed)
    settled = model_class.given_by_data(data, given)
    given |= {name: value for name, value in settled.items() if chosen.get(name) is None}
    for name in awaited:
        if name not in given:
            raise FitError(f"The {model_class.name} model needs a value for {name} in fixed=.")
    return given


@np.errstate(all="ignore")
def maximise(
    data: SNData,
    model_class: type[Model],
    given: Mapping[str, Any],
    priors: Mapping[str, Prior],
    starts: Iterable[Mapping[str, float]] | None = None,
    found: Found | None = None,
) -> Fit:
    """The maximum above ``starts``, or the global one without them or where they all fail."""
    objective = Objective(model_class, data, given, priors)
    summits = climb_from(objective, starts or ())
    summits = summits or search(objective, {} if found is None else found)
    model, best = best_of(objective, summits)
    free = _free_names(model_class, given)
    return Fit(model, data, free, "ml", best.converged, dict(priors), summits=tuple(summits))


def _free_names(model_class: type[Model], given: Mapping[str, Any]) -> tuple[str, ...]:
    held = {*given, *model_class.ties(given)}
    return tuple(item.name for item in model_class.parameters if item.name not in held)
