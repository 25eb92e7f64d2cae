"""Scatter against uncertainty: likelihood intervals, the bootstrap, and a curve to design with."""

import math
from typing import Any

import numpy as np

from fatiguelab.exercises import Choice, Code, Mistake, Number, steps

INTERVAL = """
def interval(values, logliks):
    kept = values[logliks >= logliks.max() - 1.92]
    return kept.min(), kept.max()
"""


def _profiles(f: Any) -> list[tuple[Any, ...]]:
    values = np.arange(100.0, 269.0)
    lopsided = np.log((270 - values) / (270 - f.best)) / 0.3
    return [(values, -90.9 - 0.5 * lopsided**2), (values, -12 - 0.5 * ((values - 180) / 11) ** 2)]


EXERCISES = [
    Choice(
        "predict-bands",
        predict=True,
        title="Six times the specimens",
        question="A fit to 20 specimens is repeated with 125 of the same material. What happens "
        "to the scatter, and to the uncertainty of the median curve?",
        answer="The scatter stays about the same, and the uncertainty shrinks.",
        mistakes=[
            Mistake(
                "both-shrink",
                "Both shrink.",
                "Testing more panels does not make the panels more alike.",
            ),
            Mistake(
                "scatter-grows",
                "The scatter grows, since more extreme lives turn up.",
                "The extremes move out, but the range that holds 90% of the lives does not.",
            ),
        ],
        solution="Scatter belongs to the material, and more tests only measure it better. "
        "Uncertainty belongs to the series, and falls roughly as $1/\\sqrt{n}$.",
    ),
    Number(
        "specimens-needed",
        title="The price of precision",
        figures={"n": range(12, 31, 2), "now": range(15, 25), "wanted": [4, 5, 6]},
        question="With <<n>> specimens, the interval for a strength is <<now>> MPa wide. About how "
        "many specimens in all, at the same stresses, would make it <<wanted>> MPa wide?",
        answer=lambda f: f.n * (f.now / f.wanted) ** 2,
        unit="specimens",
        mistakes=[
            Mistake(
                "linear",
                lambda f: f.n * f.now / f.wanted,
                "The width falls with the square root of the number, not with the number.",
            ),
            Mistake(
                "root",
                lambda f: f.n * math.sqrt(f.now / f.wanted),
                "The root is on the wrong side. Square the ratio of the widths.",
            ),
        ],
        hints=["The width goes as $1/\\sqrt{n}$.", "Halving the width takes four times as many."],
        solution="<<n>> × (<<now>>/<<wanted>>)² ≈ <<answer:.0f>> specimens.",
    ),
    Choice(
        "predict-ridge",
        predict=True,
        title="A wrong limit",
        question="Hold the laminate's fatigue limit $E$ 30 MPa below its best value, and fit the "
        "other parameters again. What becomes of the curve?",
        answer="It hardly moves among the specimens, and drops beyond them.",
        mistakes=[
            Mistake(
                "shifts",
                "All of it drops by 30 MPa.",
                "It would if the others were held. Fitted again, they make up for the change.",
            ),
            Mistake(
                "same",
                "Nothing changes anywhere.",
                "The curve still has to level off at the new limit.",
            ),
        ],
        solution="A more negative $m$ and a larger $a$ put the curve back on the specimens. That "
        "is why the data can hardly tell the two limits apart.",
    ),
    Code(
        "profile-interval",
        title="Cut the profile",
        figures={"best": range(200, 226)},
        question="`logliks` holds the profile log-likelihood at each of `values`. Both are arrays. "
        "Return the least and the greatest of the values that lie in the 95% interval.",
        starter="""
            def interval(values, logliks):
                kept = values[...]
                return kept.min(), kept.max()
        """,
        answer=INTERVAL,
        cases=_profiles,
        mistakes=[
            Mistake(
                "chi-square",
                INTERVAL.replace("1.92", "3.84"),
                "3.84 is the cut for twice the log-likelihood. Halve it.",
            ),
            Mistake(
                "outside",
                INTERVAL.replace(">=", "<="),
                "Keep the values that fit well, whose log-likelihood is above the cut.",
            ),
        ],
        hints=[
            "`values[condition]` keeps those that meet it.",
            "The cut is `logliks.max() - 1.92`.",
        ],
        solution="Nothing here makes the interval symmetric. It follows whatever shape the "
        "likelihood has.",
    ),
    Choice(
        "predict-too-long",
        predict=True,
        title="Designing with the estimate",
        question="Many laboratories each test 8 specimens, and each quotes its estimate "
        "of the life that 90% of parts exceed. How many quote a life that is too long?",
        answer="About half, or a little more.",
        mistakes=[
            Mistake(
                "tenth",
                "About one in ten.",
                "One in ten is the share of parts that fail early. This is about laboratories.",
            ),
            Mistake(
                "none",
                "Almost none, since the 90% already is a margin.",
                "That margin covers the scatter. Nothing yet covers the uncertainty.",
            ),
        ],
        solution="An estimate aims at the truth, so it overshoots about as often as it "
        "falls short.",
    ),
    Number(
        "design-life",
        title="A design life",
        figures={
            "log_median": steps(5.6, 6.4, 0.05),
            "s": steps(0.2, 0.32, 0.01),
            "k": [2.45, 2.6, 2.75],
        },
        question="At the design stress a fitted line gives $\\log_{10} N$ = "
        "<<log_median:.2f>>, with "
        "$s$ = <<s:.2f>>. For 90% survival with 95% confidence this series has $k$ = <<k>>. "
        "What life would you design to?",
        answer=lambda f: 10 ** (f.log_median - f.k * f.s),
        unit="cycles",
        mistakes=[
            Mistake(
                "no-confidence",
                lambda f: 10 ** (f.log_median - 1.2816 * f.s),
                "1.28 covers the scatter only. $k$ covers the uncertainty too.",
            ),
            Mistake(
                "above",
                lambda f: 10 ** (f.log_median + f.k * f.s),
                "A design life lies below the median.",
            ),
            Mistake(
                "log-life",
                lambda f: f.log_median - f.k * f.s,
                "That is its logarithm. Give the life in cycles.",
            ),
        ],
        hints=["Go $k s$ below the line in $\\log_{10} N$.", "Then take the power of ten."],
        solution="Ten to the power (<<log_median:.2f>> − <<k>> × <<s:.2f>>) is <<answer>> cycles.",
    ),
    Choice(
        "which-curve",
        title="Which curve?",
        question="No more than 5% of a production run may fail by $10^6$ cycles, and you have one "
        "test series. Which curve gives the allowable stress?",
        answer="The lower confidence bound of the 5% curve.",
        mistakes=[
            Mistake(
                "median-band",
                "The lower confidence bound of the median curve.",
                "That covers uncertainty and no scatter. With many tests, half the parts "
                "fail there.",
            ),
            Mistake(
                "quantile",
                "The fitted 5% curve.",
                "That covers scatter and no uncertainty. It is too high about half the time.",
            ),
            Mistake(
                "lowest-point",
                "A curve through the weakest specimen.",
                "The share below that curve depends on how many you tested, and on luck.",
            ),
        ],
        hints=["Two different things can let you down. Which curve allows for both?"],
        solution="The 5% allows for the scatter among parts, and the confidence bound for how "
        "little the series knows about that curve.",
    ),
]
