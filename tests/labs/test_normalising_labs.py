import numpy as np
import pytest

import fatiguelab as fl


def test_the_levels_collapse_at_the_estimate_and_the_axes_hold_still():
    lab = fl.labs.NormalisingLab(apart=True)
    axes = lab.field.x, lab.field.y, lab.paper.x, lab.paper.y
    assert lab.collapse.gap > 2 * lab.collapse.chance_gap
    lab.estimate.press()
    assert lab.collapse.gap < lab.collapse.chance_gap
    assert lab.model.params == pytest.approx(fl.fit(lab.data, "castillo", method="two-step").params)
    assert axes == (lab.field.x, lab.field.y, lab.paper.x, lab.paper.y)
    lowest = lab.paper.groups[0]
    lives = np.sort(lab.data.cycles[lab.data.stress == 290])
    assert 1 - np.exp(-lowest.x[5:]) == pytest.approx(lab.model.cdf(lives[5:], 290))


def test_data_with_too_few_levels_says_why_and_recovers():
    lab = fl.labs.NormalisingLab()
    laminate = fl.datasets.load("laminate")
    lab.source.value = laminate.select(laminate.stress > 320).replace(name="two levels")
    assert "3 or more stress levels" in lab.error
    lab.source.value = "laminate"
    assert (lab.error, lab.bugs) == ("", [])
    assert sum(mark.x.size for mark in lab.paper.groups) == laminate.n_failures


def test_the_climb_ends_on_either_peak():
    lab = fl.labs.MaximaLab()
    assert lab.fit.converged
    assert lab.fit.params["A"] == pytest.approx(1)
    assert lab.fit.loglik < lab.best.loglik - 0.5
    lab.shape.value = 4
    assert lab.fit.loglik == pytest.approx(lab.best.loglik, abs=1e-3)
    assert "the highest." in lab.peaks.reading


def test_the_pooling_lab_adds_maximum_likelihood_on_request():
    lab = fl.labs.PoolingLab()
    assert [row[0] for row in lab.table.rows] == ["level by level", "two-step"]
    lab.replicates.value = 4
    lab.run.press()
    assert len(lab.wait().study) == 4 * 4 * 3
    assert lab.table.rows[2][0] == "maximum likelihood"
