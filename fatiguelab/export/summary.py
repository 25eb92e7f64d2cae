"""The figures of a fit as rows, for the command's table, the workbench and the report alike."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING, Any, NamedTuple

from fatiguelab._types import Progress
from fatiguelab.data.sndata import SNData
from fatiguelab.errors import FitError

if TYPE_CHECKING:
    from fatiguelab.estimation.result import Fit


class ParameterRow(NamedTuple):
    name: str
    symbol: str
    meaning: str
    unit: str
    value: float
    held: bool
    interval: tuple[float, float] | None

    @property
    def interval_text(self) -> str:
        if self.interval is None:
            return "held" if self.held else "not available"
        return " to ".join(figure(end, 4) for end in self.interval)


class RankingRow(NamedTuple):
    model: str
    loglik: float
    aic: float
    delta_aic: float
    remark: str


def figure(value: float, digits: int = 5) -> str:
    """A number in plain characters that any console shows and any program reads."""
    if math.isnan(value):
        return "-"
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:.0f}" if 10**digits <= abs(rounded) < 1e7 else f"{value:.{digits}g}"


def describe(data: SNData) -> str:
    span = f"{figure(data.stress.min())} to {figure(data.stress.max())} {data.unit}".rstrip()
    return (
        f"{len(data):,} specimens ({data.n_failures:,} failed, {data.n_runouts:,} ran out), {span}"
    )


def method_name(fit: Fit) -> str:
    if fit.priors:
        return "the posterior mode"
    names = {"ml": "maximum likelihood", "two-step": "the two-step method"}
    return names.get(fit.method, fit.method.replace("-", " "))


def parameter_rows(
    fit: Fit, intervals: bool = True, progress: Progress | None = None
) -> list[ParameterRow]:
    """Each parameter, with its 95% profile-likelihood interval where the method has one."""
    rows = []
    for index, item in enumerate(fit.model.parameters):
        if progress:
            progress(index, len(fit.model.parameters))
        held = item.name in fit.fixed
        try:
            interval = fit.interval(item.name) if intervals and not held else None
        except FitError:
            interval = None
        unit, value = item.unit_for(fit.data.unit), fit.params[item.name]
        rows.append(ParameterRow(item.name, item.symbol, item.meaning, unit, value, held, interval))
    return rows


def _gist(warning: str) -> str:
    return re.split(r": |\. |\.$", warning, maxsplit=1)[0]


def ranking_rows(ranking: Any) -> list[RankingRow]:
    """The rows of `fl.compare`, with why a model failed or what its fit warns of."""
    return [
        RankingRow(
            str(model),
            row["loglik"],
            row["aic"],
            row["delta_aic"],
            row["error"] or "; ".join(map(_gist, row["fit"].warnings)),
        )
        for model, row in ranking.iterrows()
    ]
