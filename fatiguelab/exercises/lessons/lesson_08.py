"""How a fatigue limit arises in a bundle of strands, and why a mechanism is not yet a good fit."""

import math
from statistics import NormalDist

from fatiguelab.exercises import Choice, Code, Mistake, Number
from fatiguelab.exercises.figures import Figures

LIMIT = """
def bundle_limit(strengths):
    x = np.sort(strengths)
    n = len(x)
    intact = n - np.arange(n)
    return np.max(x * intact / n)
"""


def _score(stress: float) -> float:
    return (math.log(stress) - 6.44) / 0.1816


def _broken(stress: float) -> float:
    return NormalDist().cdf(_score(stress))


def _broken_at_term(figures: Figures, index: int) -> float:
    import fatiguelab as fl

    return round(_broken(fl.bundle.sequence(figures.stress)[index]), 3)


EXERCISES = [
    Choice(
        "predict-unravel",
        predict=True,
        title="Does the breaking stop?",
        question=(
            "The load breaks the weakest strands. The others take up their share, so a few more "
            "break. If the load is held at the same level, how does this end?"
        ),
        answer="It stops below a certain load, and runs on to failure above it.",
        mistakes=[
            Mistake(
                "always-fails",
                "The bundle always fails in the end, only more slowly at a low load.",
                "At 270 MPa each round breaks fewer strands than the last, and the climb stops.",
            ),
            Mistake(
                "mean-strength",
                "It stops unless the local stress starts above the strands' mean strength.",
                "The mean is 637 MPa, yet a local stress of 464 MPa unravels the bundle.",
            ),
        ],
        solution="The load that divides the two endings is the bundle's fatigue limit.",
    ),
    Number(
        "next-term",
        title="One step by hand",
        figures={
            "stress": range(312, 341),
            "s0": lambda f: 1.6 * f.stress,
            "z": lambda f: _score(f.s0),
            "broken": lambda f: _broken(f.s0),
        },
        question=(
            r"Take $S = <<stress>>$ MPa, $k_S = 1.6$, $\theta_0 = 6.44$ and $\theta_1 = 0.1816$. "
            r"Find $s_1$, to the nearest MPa. The box knows `ln` and `Phi`."
        ),
        answer=lambda f: f.s0 / (1 - f.broken),
        unit="MPa",
        tolerance=0.003,
        mistakes=[
            Mistake(
                "no-concentration",
                lambda f: f.stress / (1 - _broken(f.stress)),
                "The strands feel the local stress. Start from $s_0 = k_S S$.",
            ),
            Mistake(
                "nothing-breaks",
                lambda f: f.s0,
                "That is $s_0$. If your $G$ came out as zero, use ln, not log10.",
            ),
            Mistake(
                "broken-carry",
                lambda f: f.s0 / f.broken,
                "$G$ is the share that has broken. The load is carried by the rest, $1 - G$.",
            ),
            Mistake(
                "multiplied",
                lambda f: f.s0 * (1 - f.broken),
                "The same force on a smaller section is a higher stress, so divide.",
            ),
        ],
        hints=[
            r"$s_0 = <<s0:.1f>>$ MPa. Find $z = (\ln s_0 - \theta_0)/\theta_1$.",
            r"$z = <<z:.3f>>$, so $G(s_0) = \Phi(z) = <<broken:.4f>>$.",
        ],
        solution="$s_1 = <<s0:.1f>>/(1 - <<broken:.4f>>) = <<answer:.1f>>$ MPa.",
    ),
    Code(
        "bundle-limit",
        title="The limit of one real bundle",
        figures={"weakest": range(250, 351, 5)},
        question=(
            "Return the fatigue limit, in local stress, of a bundle whose strands have these "
            "strengths, given in any order. For `[500, 300, 900, 600]` it is 375."
        ),
        starter="""
            def bundle_limit(strengths):
                x = ...
                return ...
        """,
        answer=LIMIT,
        cases=lambda f: [
            ([500, 300, 900, 600],),
            ([640, f.weakest, 710, 480, 590, 820, 655],),
            ([700],),
        ],
        mistakes=[
            Mistake(
                "one-too-few",
                LIMIT.replace("n - np.arange(n)", "n - 1 - np.arange(n)"),
                "That is the paper's formula, which leaves out the strand about to break. It "
                "gives a bundle of one strand no strength at all.",
            ),
            Mistake(
                "unsorted",
                LIMIT.replace("np.sort", "np.array"),
                "Strands break in order of strength, so sort them first.",
            ),
            Mistake(
                "mean-strength",
                "def bundle_limit(strengths):\n    return np.mean(strengths)",
                "The strands never all work at full strength together: the weak ones have gone "
                "before the strong ones are fully loaded.",
            ),
        ],
        hints=[
            "`np.sort` puts the weakest first.",
            "`n - np.arange(n)` counts the strands still intact as each is about to break.",
        ],
        solution=(
            "Each strength times the share still intact is a load that the bundle can carry. "
            "The greatest of these is its limit."
        ),
    ),
    Choice(
        "predict-size",
        predict=True,
        title="A smaller bundle",
        question="Cut the bundle from 1000 strands to 30. What happens to its limit, as a stress?",
        answer="It scatters more, and is higher on average.",
        mistakes=[
            Mistake(
                "same-mean",
                "It scatters more, about the same mean.",
                "So says Daniels' approximation, but the simulated curve lies to its right.",
            ),
            Mistake(
                "weaker",
                "It scatters more, and is lower on average.",
                "It carries less force, but the limit is a stress: force for each strand.",
            ),
        ],
        solution=(
            "The limit is the highest point of a jagged curve. Fewer strands make the curve more "
            "jagged, and a maximum picks out the lucky bumps."
        ),
    ),
    Number(
        "chain-mean",
        title="The mean life of a chain",
        figures={
            "stress": range(305, 319),
            "k_m": range(10, 41, 2),
            "g0": lambda f: _broken_at_term(f, 0),
            "g1": lambda f: _broken_at_term(f, 1),
            "g2": lambda f: _broken_at_term(f, 2),
            "p1": lambda f: (f.g1 - f.g0) / (1 - f.g0),
            "p2": lambda f: (f.g2 - f.g1) / (1 - f.g1),
        },
        question=(
            "At <<stress>> MPa the chain has three states, with $G(s_0) = <<g0:.3f>>$, "
            "$G(s_1) = <<g1:.3f>>$ and $G(s_2) = <<g2:.3f>>$. Find the mean life "
            "for $k_m = <<k_m>>$."
        ),
        answer=lambda f: f.k_m * (1 / f.g0 + 1 / f.p1 + 1 / f.p2),
        unit="cycles",
        tolerance=0.01,
        mistakes=[
            Mistake(
                "share-of-all",
                lambda f: f.k_m * (1 / f.g0 + 1 / (f.g1 - f.g0) + 1 / (f.g2 - f.g1)),
                "Only intact strands can break. Divide each increase in $G$ by the share left.",
            ),
            Mistake(
                "total-broken",
                lambda f: f.k_m * (1 / f.g0 + 1 / f.g1 + 1 / f.g2),
                "$G(s_i)$ includes strands that broke earlier. $p_i$ counts only the new ones.",
            ),
            Mistake(
                "steps",
                lambda f: 1 / f.g0 + 1 / f.p1 + 1 / f.p2,
                "That is the mean number of steps. Each stands for $k_m$ cycles.",
            ),
        ],
        hints=[
            "A state that is left with probability $p$ holds the chain for $1/p$ steps on average.",
            "$p_0 = <<g0:.3f>>$, $p_1 = <<p1:.4f>>$ and $p_2 = <<p2:.4f>>$.",
        ],
        solution=(
            r"$<<k_m>> \times (1/<<g0:.3f>> + 1/<<p1:.4f>> + 1/<<p2:.4f>>) "
            "= <<answer:.0f>>$ cycles."
        ),
    ),
    Choice(
        "verdict",
        title="What the ranking means",
        question="You must set a safe life for this laminate at 380 MPa. What do you conclude?",
        answer="Use a model near the top, because the chain has the scatter badly wrong here.",
        mistakes=[
            Mistake(
                "physical",
                "Use the chain, because a model with a mechanism is more trustworthy.",
                "A mechanism makes claims that can be tested, and its claim about scatter has just "
                "failed the test.",
            ),
            Mistake(
                "fewer-parameters",
                "The ranking is unfair, because the chain has only two fitted parameters.",
                "AIC has already charged the others for their extra parameters.",
            ),
            Mistake(
                "no-limit",
                "The chain ranks last, so the laminate has no fatigue limit.",
                "The leading models have a limit too. The chain loses on scatter.",
            ),
        ],
        hints=["Compare the dashed curves with the specimens at 380 MPa."],
        solution=(
            "A design life is a low quantile, so it depends on the scatter, which is what the "
            "chain gets most wrong. Here it errs on the safe side, but nothing ensures that."
        ),
    ),
    Choice(
        "predict-strength",
        predict=True,
        title="Better fibres",
        question="A supplier offers strands that are 5% stronger. What does the chain predict?",
        answer="The curve moves up by 5% in stress, and life gains most near the limit.",
        mistakes=[
            Mistake(
                "five-percent-life",
                "Every life becomes 5% longer.",
                "That takes 5% more cycles in a step. Strength acts along the stress axis.",
            ),
            Mistake(
                "high-stress-only",
                "Only the short lives change, since static strength governs high stress.",
                "In this model the limit itself is made of the strands' static strengths.",
            ),
        ],
        solution=(
            "Only stress over strength enters the sequence. Where the curve is nearly level, a "
            "small move up is a huge move to the right."
        ),
    ),
]
