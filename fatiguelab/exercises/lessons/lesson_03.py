"""Nine S-N models on the same specimens, and why the winner depends on the data and the judge."""

import math
from typing import Any

import numpy as np

from fatiguelab.exercises import Choice, Code, Mistake, Number, steps

R_SQUARED = """
def r_squared(observed, predicted):
    y, fitted = np.log10(observed), np.log10(predicted)
    return np.sum((fitted - y.mean()) ** 2) / np.sum((y - y.mean()) ** 2)
"""


def _lives(f: Any) -> list[tuple[Any, ...]]:
    observed = np.array([4e4, 1.5e5, 6e5, 2.2e6, 9e6])
    return [
        (observed, np.array([6e4, 1.1e5, 8e5, 1.6e6, f.longest * 1e6])),
        (observed[:4], np.array([1e5, 2e5, 4e5, 8e5])),
    ]


EXERCISES = [
    Choice(
        "predict-curves",
        predict=True,
        title="Nine curves, one series",
        question="All nine models are fitted to the laminate, whose lives run from about "
        "$3 \\times 10^4$ to $2 \\times 10^7$ cycles. How will their median curves compare?",
        answer="Close together among the specimens, and far apart beyond them.",
        mistakes=[
            Mistake(
                "agree",
                "Close together everywhere, since they share their data.",
                "Data holds a curve only where there is data. Beyond it, the formula decides.",
            ),
            Mistake(
                "differ",
                "Far apart everywhere, since the formulas differ so much.",
                "Each formula has enough freedom to follow five stress levels.",
            ),
        ],
        solution="Among the specimens every curve must pass through the same points. At $10^9$ "
        "cycles each follows its own formula, and nothing tested says which is right.",
    ),
    Number(
        "life-error",
        title="One specimen's error",
        figures={
            "test": range(120_000, 300_001, 10_000),
            "median": range(600_000, 900_001, 20_000),
        },
        question="A specimen failed after <<test:,>> cycles, at a stress where the model's median "
        "life is <<median:,>> cycles. What is its error $B$?",
        answer=lambda f: math.log10(f.test / f.median),
        unit="decades",
        mistakes=[
            Mistake(
                "sign",
                lambda f: math.log10(f.median / f.test),
                "The test comes first. An early failure has a negative error.",
            ),
            Mistake(
                "ln-for-log10",
                lambda f: math.log(f.test / f.median),
                "That is the natural logarithm. $B$ is in decades.",
            ),
        ],
        hints=["A difference of logarithms is the logarithm of a ratio.", "Type `log10(a / b)`."],
        solution="$B = \\log_{10}$(<<test:,>> / <<median:,>>) = <<answer:.3f>>. A negative error "
        "is the unsafe kind: the part broke sooner than the model's median.",
    ),
    Code(
        "r-squared",
        title="The paper's R²",
        figures={"longest": range(20, 61, 2)},
        question="Write the first of those formulas, 3.4. Both arguments are arrays of cycles.",
        starter="""
            def r_squared(observed, predicted):
                y, fitted = np.log10(observed), np.log10(predicted)
                return ...
        """,
        answer=R_SQUARED,
        cases=_lives,
        mistakes=[
            Mistake(
                "residual-form",
                R_SQUARED.replace("np.sum((fitted - y.mean())", "1 - np.sum((fitted - y)"),
                "That is 1 − residual/total. The paper puts the explained variation on top.",
            ),
            Mistake(
                "own-mean",
                R_SQUARED.replace("fitted - y.mean()", "fitted - fitted.mean()"),
                "Both sums are taken about the mean of the observed values.",
            ),
            Mistake(
                "no-logarithm",
                R_SQUARED.replace("np.log10(observed), np.log10(predicted)", "observed, predicted"),
                "Work with the logarithms of the lives.",
            ),
        ],
        hints=["`y.mean()` is the mean log life.", "The top is `np.sum((fitted - y.mean())**2)`."],
        solution="The top grows whenever the predictions spread out, whether or not they "
        "are right. One wildly long prediction is enough to take it past 1.",
    ),
    Number(
        "aic-gap",
        title="Paying for parameters",
        figures={
            "simple": steps(-62, -58, 0.1),
            "gain": steps(0.4, 1.6, 0.1),
            "rich": lambda f: f.simple + f.gain,
        },
        question="On one series, Strohmeyer's curve (4 parameters) has log-likelihood "
        "$<<simple:.1f>>$, and the modified Pascual–Meeker model (7 parameters) has "
        "$<<rich:.1f>>$. What is the modified model's AIC minus Strohmeyer's?",
        answer=lambda f: 6 - 2 * f.gain,
        mistakes=[
            Mistake("no-penalty", lambda f: -2 * f.gain, "Each extra parameter adds 2 to AIC."),
            Mistake("half", lambda f: 3 - f.gain, "AIC is twice that: $2k - 2\\ell$."),
            Mistake(
                "sign",
                lambda f: 6 + 2 * f.gain,
                "A higher log-likelihood lowers AIC. Mind the two minus signs.",
            ),
        ],
        hints=[
            "Work out $2k - 2\\ell$ for each.",
            "Three parameters cost 6, and the gain is <<gain:.1f>>.",
        ],
        solution="$2 \\times 3 - 2 \\times$ <<gain:.1f>> = <<answer:.1f>>. The richer model fits "
        "better and still ranks lower: its gain is no more than luck would give.",
    ),
    Choice(
        "predict-winner",
        predict=True,
        title="Does the winner travel?",
        question="The modified Pascual–Meeker model is the paper's winner. Ranked by "
        "AIC, how will it do on our 452 specimens, and on the laminate?",
        answer="First on one, and far from first on the other.",
        mistakes=[
            Mistake(
                "both",
                "First on both: it has the most parameters.",
                "Seven parameters help only if they bend the model in the way the data needs.",
            ),
            Mistake(
                "neither",
                "First on neither: AIC punishes seven parameters too hard.",
                "Two more parameters cost 4 in AIC. Hundreds of specimens can repay that easily.",
            ),
        ],
        solution="It wins clearly on the 452 specimens, which show a real limit and scatter that "
        "grows towards it. On the laminate the curve bends gently, and its straight line cannot.",
    ),
    Choice(
        "report-extrapolation",
        title="Beyond the data",
        question="A client wants the stress at which 0.1% of laminate panels fail by $10^9$ "
        "cycles. What does this series let you tell them?",
        answer="A range across the models, and that no test reaches that far.",
        mistakes=[
            Mistake(
                "best-aic",
                "The figure from the model with the lowest AIC, as an established value.",
                "AIC judges a model where the specimens are. None is near 0.1% or $10^9$ cycles.",
            ),
            Mistake(
                "r2",
                "The figure from any model whose R² is above 0.9.",
                "They all pass that test on the laminate, and they disagree by tens of MPa.",
            ),
            Mistake(
                "lowest-level",
                "The lowest tested stress, since some specimens ran out there.",
                "Most of the specimens at that stress failed, and long before $10^9$ cycles.",
            ),
        ],
        hints=["How many of the 125 specimens say anything about one part in a thousand?"],
        solution="The figure comes from the formula and not from the tests. Give the spread over "
        "the models, design to its low end, and test longer if the difference matters.",
    ),
]
