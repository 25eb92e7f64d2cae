"""How one change of variable pools the tests at every stress level into a single sample."""

import math

from fatiguelab.exercises import Choice, Code, Mistake, Number, steps

PROBABILITY = """
def failed_share(cycles, stress, A, B, C, D, E):
    if np.log(stress) <= C:
        return 0.0
    v = (np.log(cycles) - B) * (np.log(stress) - C)
    return 1 - np.exp(-max(v / D + E, 0) ** A)
"""

FIELD = (3, math.log(1e4), math.log(250), 0.6, -0.7)

EXERCISES = [
    Choice(
        "predict-scatter",
        predict=True,
        title="Towards the limit",
        question=r"The stress falls towards the fatigue limit, so $\ln S - C$ shrinks. "
        r"What does the scatter of $\ln N$ do?",
        answer="It grows without bound.",
        mistakes=[
            Mistake(
                "same", "It stays the same.", "That is Basquin's assumption. Here it fans out."
            ),
            Mistake(
                "shrinks", "It shrinks to zero.", "The dashed curves part as the stress falls."
            ),
        ],
        solution=r"V has one spread at all stresses, and $\ln N = B + V/(\ln S - C)$ magnifies it.",
    ),
    Number(
        "scatter-at-a-level",
        title="Scatter at a level nobody tested",
        figures={"stress": range(270, 336, 5), "k2": steps(0.16, 0.24, 0.01)},
        question=r"A field has a fatigue limit of 250 MPa and $K_2 = <<k2>>$. What is the "
        r"standard deviation $\sigma$ of $\ln N$ at <<stress>> MPa?",
        answer=lambda f: f.k2 / math.log(f.stress / 250),
        mistakes=[
            Mistake(
                "multiplied",
                lambda f: f.k2 * math.log(f.stress / 250),
                r"Divide by $\ln S - C$: the scatter must grow as the stress nears the limit.",
            ),
            Mistake(
                "log10",
                lambda f: f.k2 / math.log10(f.stress / 250),
                "This lesson uses natural logarithms throughout.",
            ),
            Mistake("of-v", lambda f: f.k2, r"That is the deviation of V, not of $\ln N$."),
        ],
        hints=[r"$C = \ln 250$, so $\ln S - C = \ln(S/250)$.", "Use equation 7."],
        solution=r"$\sigma = <<k2>> / \ln(<<stress>>/250) = <<answer>>$.",
    ),
    Code(
        "weibull-field",
        title="The whole field in five lines",
        figures={"stress": range(330, 371, 5)},
        question="Return the share that has failed after `cycles` at `stress`. It must be 0 at or "
        "below the fatigue limit, and 0 to the left of the no-failure curve.",
        starter="""
            def failed_share(cycles, stress, A, B, C, D, E):
                v = ...
                return ...
        """,
        answer=PROBABILITY,
        cases=lambda f: [
            (2e5, f.stress, *FIELD),
            (5e6, 290, *FIELD),
            (2e4, 300, *FIELD),
            (1e9, 240, *FIELD),
            (100, 150, *FIELD),
        ],
        absolute=1e-9,
        mistakes=[
            Mistake(
                "no-threshold",
                PROBABILITY.replace("max(v / D + E, 0)", "(v / D + E)"),
                "Where V/D + E is negative, your probability is too. Make it 0 there.",
            ),
            Mistake(
                "no-limit",
                PROBABILITY.replace("np.log(stress) <= C", "False"),
                "Few cycles at a low stress make both brackets negative, and V positive. "
                "Return 0 first if the stress is at or below the limit.",
            ),
            Mistake(
                "survival",
                PROBABILITY.replace("1 - np.exp", "np.exp"),
                "That is the share that survives.",
            ),
        ],
        hints=[
            "`np.log` is the natural logarithm, and `max(x, 0)` removes a negative value.",
            "Begin with `if np.log(stress) <= C: return 0.0`.",
        ],
        solution="Stress and cycles enter only through V. That is what makes pooling possible.",
    ),
    Choice(
        "predict-collapse",
        predict=True,
        title="Five levels on one paper",
        question="You are about to move C to its right value. What will the five levels do on "
        "Weibull paper?",
        answer="They will fall on one line.",
        mistakes=[
            Mistake(
                "parallel",
                "They will become five parallel lines.",
                "V removes the difference in position as well as that in spread.",
            ),
            Mistake(
                "point",
                "Each will shrink to a point.",
                "Normalising keeps the scatter between specimens. It only makes it the same.",
            ),
        ],
        solution="With the right B and C, V has the same distribution at every stress.",
    ),
    Number(
        "same-v",
        title="The same specimen at another stress",
        figures={
            "cycles": range(60_000, 140_001, 10_000),
            "low": range(300, 331, 5),
            "v": lambda f: math.log(f.cycles / 1e4) * math.log(400 / 250),
        },
        question=r"A field has $e^B = 10{,}000$ cycles and $e^C = 250$ MPa. A specimen fails after "
        "<<cycles:,>> cycles at 400 MPa. Which life at <<low>> MPa has the same V, and so the "
        "same rank among its fellows?",
        answer=lambda f: 1e4 * math.exp(f.v / math.log(f.low / 250)),
        unit="cycles",
        tolerance=0.03,
        mistakes=[
            Mistake(
                "no-threshold",
                lambda f: math.exp(f.v / math.log(f.low / 250)),
                r"That is $e^{\ln N - B}$. Add B back, which multiplies by 10,000.",
            ),
            Mistake("v", lambda f: f.v, "That is V. Now solve for N at the lower stress."),
        ],
        hints=[r"$V = \ln(N/10^4)\,\ln(400/250) = <<v:.4f>>$.", r"$\ln N = B + V/(\ln S - C)$."],
        solution=r"$V = <<v:.4f>>$, so $N = 10^4 \exp[V/\ln(<<low>>/250)]$: <<answer>> cycles.",
    ),
    Choice(
        "predict-d-m",
        predict=True,
        title="Divide by the mean",
        question=r"$D_M = \ln N/\mu$ has a mean of 1 at every level. Will its levels fall on one "
        "line too?",
        answer="No: they will cross near the middle, with different slopes.",
        mistakes=[
            Mistake(
                "yes",
                "Yes: equal means make equal distributions.",
                "Two distributions can share a mean and differ in spread. Look at the lower left.",
            ),
            Mistake(
                "shifted",
                "No: they will lie side by side, with the same slope.",
                "Lines side by side would have different means.",
            ),
        ],
        solution="Dividing by the mean lines up the centres and leaves the spreads unequal.",
    ),
    Choice(
        "why-not-d-m",
        title="When would it work?",
        question=r"The deviation of $D_M$ is $K_2/[K_1 + B(\ln S - C)]$. In which field would "
        r"$D_M$ pool the levels after all?",
        answer="One with B = 0.",
        mistakes=[
            Mistake("c", "One with C = 0.", r"Then $B \ln S$ is left, and it changes with stress."),
            Mistake("a", "One with A = 1.", "A changes both constants, but stress is still there."),
            Mistake(
                "many", "Any, given enough specimens.", "More only show the difference better."
            ),
        ],
        hints=["What would remove the stress from the formula?"],
        solution=r"With $B = 0$, $D_M = V/K_1$. But B is the logarithm of a number of cycles, so "
        "counting in thousands would undo it: such an agreement is an accident of the unit.",
    ),
    Choice(
        "predict-small-samples",
        predict=True,
        title="Three specimens a level",
        question="A Weibull is fitted to three specimens of one level. On average, its 5% life is",
        answer="too long, which is unsafe.",
        mistakes=[
            Mistake("unbiased", "about right, but noisy.", "It is noisy, and its mean is off too."),
            Mistake("short", "too short, which is safe.", "The dots lie mostly above the truth."),
        ],
        solution="Three specimens rarely include an early failure, and the fit puts its "
        "no-failure point just under the shortest life that it saw.",
    ),
    Choice(
        "what-it-shows",
        title="What did the simulation show?",
        question="Pooling beat the level-by-level estimates. What may you conclude?",
        answer="Pooling helps if the material follows this field.",
        mistakes=[
            Mistake(
                "any-material",
                "Pooling helps for any material.",
                "Every series came from the very model that was fitted. A wrong model adds a bias "
                "that no number of specimens removes.",
            ),
            Mistake(
                "no-bias",
                "Pooled estimates have no bias.",
                "Look at the 5% life with three specimens a level: it is still too long.",
            ),
            Mistake(
                "beats-likelihood",
                "Two steps always beat maximum likelihood.",
                "Run all three methods, and compare them at 20 specimens a level.",
            ),
        ],
        hints=["Where did the simulated lives come from?"],
        solution="A simulation tests an estimator, not a model. The collapse of your own data on "
        "Weibull paper is what tests the model.",
    ),
]
