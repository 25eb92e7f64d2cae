"""Test a hidden material on a budget, commit to a design stress, and learn the truth."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from fatiguelab.data.sndata import SNData
from fatiguelab.errors import FitError, ParameterError
from fatiguelab.estimation.fitting import fit
from fatiguelab.estimation.result import Fit
from fatiguelab.labs.base import Lab
from fatiguelab.labs.planning.campaign_chart import CampaignChart
from fatiguelab.labs.planning.plan_charts import advice_reading
from fatiguelab.models.machinery.base import Model
from fatiguelab.models.registry import SN_MODELS
from fatiguelab.studies import planning
from fatiguelab.widgets import Button, Messages, ModelChooser, Number, Slider, Text, number


class VirtualTestLab(Lab):
    """``lab.campaign`` holds the budget and the verdict, ``lab.data`` and ``lab.fit`` the results.

    Each material keeps its own campaign, so trying another loses nothing.
    """

    def __init__(
        self,
        material: int = 1,
        *,
        specimens: int = 24,
        hours: float = 200.0,
        model: str | type[Model] = "pascual-meeker",
    ) -> None:
        self._budget = specimens, hours
        self._campaigns: dict[int, planning.Campaign] = {}
        self.material = Number(
            "", "Material number", material, integer=True, limits=(0, 1e9), on_change=self._suit
        )
        self.stress = Slider("S", "Test stress", 1, 1, 2, unit="MPa")
        self.runout = Slider("", "Run-out limit", 2e6, 1e5, 2e7, unit="cycles", log=True)
        self.count = Slider("n", "Specimens", 3, 1, 8, integer=True)
        self.run = Button("Run tests", self._run, primary=True)
        self.suggest = Button("Suggest a stress", self._suggest)
        self.kind = ModelChooser(model, SN_MODELS)
        self.design = Slider("", "Design stress", 1, 1, 2, unit="MPa")
        self.commit = Button("Commit and reveal the truth", self._commit)
        self.left, self.advice, self.cautions = Text(), Messages("note"), Messages()
        self.chart = CampaignChart()
        self.fit: Fit | None = None
        self._fitted: object = None
        self._drawn: object = None
        self._suit()
        super().__init__(
            [self.chart, self.advice, self.cautions],
            [
                self.material,
                "Test",
                self.left,
                self.stress,
                self.runout,
                self.count,
                [self.run, self.suggest],
                "Fit",
                self.kind,
                "Decide",
                self.design,
                self.commit,
            ],
        )

    @property
    def campaign(self) -> planning.Campaign:
        seed = self.material.value
        if seed not in self._campaigns:
            self._campaigns[seed] = planning.Campaign(seed, *self._budget)
        return self._campaigns[seed]

    @property
    def data(self) -> SNData | None:
        return self.campaign.data

    def update(self) -> None:
        campaign, verdict = self.campaign, self.campaign.verdict
        self._refit()
        stresses = self.stress.low, self.stress.high
        # Planning the next test moves one line, and leaves the rest of the chart as it is.
        wanted = (self._fitted, verdict, self.design.value, stresses)
        if wanted != self._drawn:
            self.chart.show_campaign(campaign, self.fit, self.interval, self.design.value, stresses)
            self._drawn = wanted
        self.cautions.set(self._cautions)
        self.left.set(
            f"Left: **{campaign.specimens_left}** specimens, **{campaign.hours_left:.0f}** hours. "
            f"Each run-out takes {number(campaign.costs.hours(self.runout.value), 2)} hours."
        )
        spent = not (campaign.specimens_left and campaign.hours_left)
        self.run.disabled = bool(verdict) or spent
        self.suggest.disabled = self.run.disabled or self.fit is None
        self.commit.disabled = self.design.disabled = bool(verdict)
        self.chart.next_test.set(
            [] if self.run.disabled else [1, self.runout.value], self.stress.value
        )

    def extra_state(self) -> dict[str, Any]:
        """Only the orders are saved. Replaying them gives the results, and the truth stays out."""
        campaigns = [
            {
                "material": seed,
                "orders": [list(order) for order in each.orders],
                "design": each.verdict and each.verdict.stress,
            }
            for seed, each in self._campaigns.items()
            if each.orders or each.verdict
        ]
        return {"budget": list(self._budget), "campaigns": campaigns}

    def restore_extra(self, state: Mapping[str, Any]) -> None:
        specimens, hours = state["budget"]
        self._budget, self._campaigns, self._fitted = (specimens, hours), {}, None
        self.advice.set([])
        for saved in state["campaigns"]:
            campaign = planning.Campaign(saved["material"], specimens, hours)
            for order in saved["orders"]:
                campaign.test(*order)
            if saved["design"] is not None:
                campaign.commit(saved["design"])
            self._campaigns[campaign.seed] = campaign

    def _refit(self) -> None:
        campaign = self.campaign
        wanted = (campaign, len(campaign.orders), self.kind.model)
        if wanted == self._fitted:
            return
        data, self.fit = campaign.data, None
        self.interval: tuple[float, ...] = ()
        self._cautions: list[str] = []
        self.advice.set([])
        if data is not None:
            try:
                result = fit(data, self.kind.model)
                self.interval = result.strength_interval(campaign.goal.cycles, campaign.goal.p, 0.9)
                self.fit, self._cautions = result, result.quick_warnings
            except FitError as error:
                self._cautions = [f"No fit yet. {error}"]
        self._fitted = wanted

    def _suit(self) -> None:
        low, high = self.campaign.hint
        self.stress.set_range(round(0.8 * low), round(1.35 * high), round(1.2 * high), step=1)
        self.design.set_range(round(0.8 * low), round(1.1 * high), low, step=1)

    def _run(self) -> None:
        count = min(self.count.value, self.campaign.specimens_left or 1)
        self.campaign.test(self.stress.value, self.runout.value, count)

    def _suggest(self) -> None:
        if self.fit is None:
            raise ParameterError(
                "A suggestion needs a fit. Break more specimens first, at two stresses or more."
            )
        advice = planning.next_specimen(
            self.fit,
            self.campaign.goal,
            self.runout.value,
            np.linspace(self.stress.low, self.stress.high, 81).round(),
            costs=self.campaign.costs,
        )
        self.stress.set(advice.stress)
        self.advice.set(advice_reading(advice, "strength", "MPa", "MPa").replace("**", ""))

    def _commit(self) -> None:
        self.campaign.commit(self.design.value)
        self.advice.set([])
