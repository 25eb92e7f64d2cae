"""The workbench's one chart, which shows a design curve, the plausible models or the groups."""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fatiguelab.data.sndata import SNData
from fatiguelab.estimation.groups.comparison import MOST_DRAWN, GroupComparison
from fatiguelab.estimation.result import Fit
from fatiguelab.export import summary
from fatiguelab.studies.design_curve import DesignCurve
from fatiguelab.widgets import SNChart, life_reading, sn_axes, theme
from fatiguelab.widgets.marks import Line, Mark, Points, RunOuts

_MOST_SENTENCES = 2


class WorkbenchChart(SNChart):
    """Each ``show_`` method draws one whole picture, on axes that suit the series in ``whole``."""

    def __init__(self) -> None:
        super().__init__(height=350)
        self.untested = self.band("", theme.GREY, 0.14)
        self.design = self.line("", theme.GREEN, width=3.5)
        self.design_point = self.points("", theme.GREEN, "square", size=10)
        self.picked = self.points("", theme.PURPLE, filled=False, size=18)
        self.design_label = self.labels(theme.GREEN, "end", (-10, 16))
        self.design_label.bold = True
        self.note = self.callout()

    # These two are made on first use, since so many marks would slow the lab's opening.
    @cached_property
    def lines(self) -> list[Line]:
        dashes = itertools.cycle(theme.DASHES)
        return [self.line("", color, next(dashes)) for color in theme.COLORS[:MOST_DRAWN]]

    @cached_property
    def groups(self) -> list[tuple[Points, RunOuts]]:
        return [
            (self.points("", color, shape), self.runout_points("", color))
            for color, shape in zip(theme.COLORS[:MOST_DRAWN], theme.SHAPES, strict=False)
        ]

    def show_fit(
        self, whole: SNData, data: SNData, fit: Fit | None, design: DesignCurve | None
    ) -> None:
        bounds = design.stress[design.stress > 0] if design else np.empty(0)
        self._begin(whole, data, down_to=0.96 * bounds.min(initial=math.inf))
        self.show_model(fit.model if fit else None)
        if fit is None:
            self.read("No curve has been fitted to these specimens.")
            return
        self.median.relabel(f"Median, {fit.model.title}")
        model = f"The recommended model is **{fit.model.title}**. " if summary.reason(fit) else ""
        if design is None:
            middle = data.levels[len(data.levels) // 2]
            self.read(model + life_reading(fit.model, middle, data.unit))
            return
        self.design.set(design.cycles, np.where(design.stress > 0, design.stress, np.nan))
        self.design.relabel(f"Design: {design.label}")
        life, stress = summary.headline(design, data.unit)
        if stress:
            height = design.stress[design.cycles == life]
            self.design_point.set(life, height)
            self.design_label.set([life], height, [f"Design stress {stress}"])
        loading = summary.loading(data)
        self.read(
            f"For {life:,.0f} cycles "
            + (
                f"the design stress is **{stress}**{f' ({loading})' if loading else ''}. "
                if stress
                else "the data **cannot support a design stress**. "
            )
            + (
                f"{model}The design stress allows for every model that the data cannot rule out."
                if design.models
                else f"This takes the {fit.model.title} model to be true."
            )
        )

    def show_plausible(self, whole: SNData, fits: Sequence[Fit]) -> None:
        """The median curves, carried on past the tests to where they part."""
        data = fits[0].data
        longest = data.cycles.max()
        lowest = min(float(fit.model.strength(10 * longest)) for fit in fits)
        self._begin(whole, data, down_to=0.97 * lowest, out_to=30 * longest)
        self.show_model(None)
        lives = self.x.grid(90)
        medians = np.array([fit.model.strength(lives) for fit in fits])
        self.median.set(lives, medians[0])
        self.median.relabel(fits[0].model.title)
        # The first two colours are the specimens'. The last line takes all that are left.
        *own, last = self.lines[2:]
        for line, fit, median in zip(own, fits[1:], medians[1:], strict=False):
            line.set(lives, median)
            line.relabel(fit.model.title)
        if rest := fits[len(own) + 1 :]:
            last.set(lives, medians[-len(rest) :])
            last.relabel(f"{len(rest)} more" if rest[1:] else rest[0].model.title)
        self.untested.set([longest, self.x.high], self.y.low, self.y.high)
        self.note.at(math.inf, math.inf, "Not tested")
        self.read(
            summary.parting(fits) if fits[1:] else "The data leaves only one model plausible."
        )

    def show_groups(self, whole: SNData, comparison: GroupComparison) -> None:
        self._begin(whole, None)
        self.show_model(None)
        drawn = comparison.drawn()
        for (entry, curve), line, (failures, runouts) in zip(
            drawn.items(), self.lines, self.groups, strict=False
        ):
            group = comparison.groups[entry]
            failures.set(group.cycles[group.failed], group.stress[group.failed])
            failures.relabel(comparison.name(entry))
            runouts.set(group.cycles[group.runout], group.stress[group.runout])
            runouts.relabel("" if group.n_failures else comparison.name(entry))
            line.relabel("")
            if curve:
                line.set(*curve)
        if len(comparison.sentences) > _MOST_SENTENCES:
            self.read(
                f"{len(drawn)} of the {len(comparison.groups):,} groups are drawn. A strength "
                f"ratio above 1 means stronger than {comparison.name(comparison.reference)}."
            )
            return
        self.read(" ".join(comparison.sentences))
        for entry, found in list(comparison.differences.items())[:1]:
            line = self.lines[list(drawn).index(entry)]
            self.note.on(line, f"{comparison.name(entry)}: {found.ratio - 1:+.0%} in strength")

    def _begin(
        self, whole: SNData, data: SNData | None, down_to: float = math.inf, out_to: float = 0
    ) -> None:
        lives, stresses = sn_axes(whole, log_stress=True, down_to=down_to)
        lives = dataclasses.replace(lives, high=max(lives.high, out_to))
        self.set_axes(lives, stresses, title=(data or whole).label)
        kept: list[Mark] = [self.median, self.quantiles]
        if data is not None:
            kept += [self.failures, self.runouts, self.runouts.arrows, self.runouts.counts]
            self.show_data(data, frame=False)
        else:
            self._change(data=None)
        for mark in self.marks:
            if mark not in kept and mark.x.size:
                mark.clear()
