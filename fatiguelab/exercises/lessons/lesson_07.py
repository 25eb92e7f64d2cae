"""How growing cracks make an S-N curve, and how much of Paris' law the lives can give back."""

import math

from fatiguelab.exercises import Choice, Code, Mistake, Number, steps

LIFE = """
def crack_life(stress_range, c, m, a0, ac):
    k = 1 - m / 2
    return (ac**k - a0**k) / (k * c * (1.12 * stress_range * np.sqrt(np.pi)) ** m)
"""

EXERCISES = [
    Number(
        "growth-rate",
        title="One cycle's growth",
        figures={
            "stress": range(200, 401, 10),
            "length": steps(0.4, 2.0, 0.1),
            "intensity": lambda f: 1.12 * f.stress * math.sqrt(math.pi * f.length / 1000),
        },
        question=(
            r"A crack is <<length>> mm long, with $Y = 1.12$, under a stress range of <<stress>> "
            r"MPa. Take $C = 4\times10^{-12}$ and $m = 3$. How far does it grow in one cycle, in "
            r"nanometres ($10^{-9}$ m)?"
        ),
        answer=lambda f: 4e-3 * f.intensity**3,
        unit="nm",
        mistakes=[
            Mistake(
                "millimetres",
                lambda f: 4e-3 * f.intensity**3 * 1000**1.5,
                r"The length went into $\sqrt{\pi a}$ in millimetres. This $C$ needs metres.",
            ),
            Mistake(
                "answer-in-metres",
                lambda f: 4e-12 * f.intensity**3,
                "That is right in metres. Multiply by $10^9$ for nanometres.",
            ),
            Mistake(
                "no-y",
                lambda f: 4e-3 * (f.intensity / 1.12) ** 3,
                r"$\Delta K$ includes the geometry factor $Y$.",
            ),
        ],
        hints=[
            r"Turn the length into metres, then find $\Delta K$.",
            r"$\Delta K$ is <<intensity:.2f>> MPa√m. Now cube it.",
        ],
        solution=(
            r"$\Delta K$ = <<intensity:.2f>> MPa√m, and $C\,\Delta K^3$ is <<answer>> nm. An "
            "atom of iron is about a quarter of a nanometre across."
        ),
    ),
    Choice(
        "predict-which-end",
        predict=True,
        title="Which end matters?",
        question=(
            "A crack grows from 0.118 mm to 5 mm. Polishing would halve the initial crack. A "
            "tougher steel would double the critical one. Which adds more life?"
        ),
        answer="Polishing, by far.",
        mistakes=[
            Mistake(
                "tougher",
                "The tougher steel, which adds 5 mm of growth.",
                "Those 5 mm are crossed at the very end, when the crack is racing.",
            ),
            Mistake(
                "same",
                "Both the same: each doubles the ratio of the two lengths.",
                "That holds only at m = 2. For a greater m the short end weighs more.",
            ),
        ],
        solution="A crack is slowest while it is short, so that is where it spends its life.",
    ),
    Code(
        "crack-life",
        title="The life of one crack",
        figures={"stress": range(200, 401, 10)},
        question=(
            r"Write the closed form above as a function, with $Y = 1.12$. The lengths arrive in "
            r"metres, and $m$ is never 2."
        ),
        starter="""
            def crack_life(stress_range, c, m, a0, ac):
                k = 1 - m / 2
                return ...
        """,
        answer=LIFE,
        cases=lambda f: [(f.stress, 3.96e-12, 2.97, 1.18e-4, 5e-3), (150, 1e-12, 3.6, 1e-3, 0.02)],
        mistakes=[
            Mistake(
                "ends-swapped",
                LIFE.replace("ac**k - a0**k", "a0**k - ac**k"),
                "The life is negative. $k$ is negative too, so keep the order $a_c^k - a_0^k$.",
            ),
            Mistake(
                "no-k",
                LIFE.replace("(k * c", "(c"),
                "Integrating $a^{k-1}$ gives $a^k / k$: the $k$ below the line is missing.",
            ),
            Mistake(
                "pi-not-rooted",
                LIFE.replace("np.sqrt(np.pi)", "np.pi"),
                r"$\pi$ stands under the square root.",
            ),
            Mistake("no-y", LIFE.replace("1.12 * ", ""), "The factor $Y = 1.12$ is missing."),
        ],
        hints=[
            "`np.sqrt(np.pi)` is the root of π, and `x**m` is a power.",
            "The whole of `1.12 * stress_range * np.sqrt(np.pi)` is raised to the power `m`.",
        ],
        solution="Both the top and $k$ are negative when $m > 2$, so the life is positive.",
    ),
    Choice(
        "predict-correlation",
        predict=True,
        title="Remove the correlation",
        question=(
            "You are about to move the correlation of $C$ and $m$ from −0.9 to 0. Each keeps its "
            "own scatter. What will the scatter of life do?"
        ),
        answer="It will grow.",
        mistakes=[
            Mistake(
                "same",
                "It will stay the same.",
                "Each scatters as before, but they no longer offset each other.",
            ),
            Mistake(
                "shrinks",
                "It will shrink.",
                "A positive correlation would add to the scatter. This one was negative.",
            ),
        ],
        solution="At −0.9 a specimen with a high $C$ has a low $m$, and the two nearly cancel.",
    ),
    Number(
        "two-cases",
        title="Add the two cases",
        figures={
            "first": steps(0.35, 0.55, 0.01),
            "second": steps(0.08, 0.25, 0.01),
            "failed": steps(0.65, 0.85, 0.01),
            "failures": lambda f: math.log(f.first * f.second),
        },
        question=(
            r"Three specimens were tested. Two broke, at lives where the model's density of "
            r"$\ln N$ is <<first>> and <<second>>. The third was stopped at a life where the model "
            r"gives $F$ = <<failed>>. What is the log-likelihood?"
        ),
        answer=lambda f: f.failures + math.log(1 - f.failed),
        mistakes=[
            Mistake(
                "f-for-survival",
                lambda f: f.failures + math.log(f.failed),
                "$F$ is the chance of having failed. The run-out did not fail, so use $1 - F$.",
            ),
            Mistake("runout-dropped", lambda f: f.failures, "The run-out has a term too."),
            Mistake(
                "no-logarithm",
                lambda f: f.first * f.second * (1 - f.failed),
                "That is the likelihood. Take its natural logarithm.",
            ),
        ],
        hints=["A failure gives ln(density), and a run-out ln(1 − F). Add the three."],
        solution="ln <<first>> + ln <<second>> + ln(1 − <<failed>>) = <<answer>>.",
    ),
    Choice(
        "predict-ridge",
        predict=True,
        title="A tenth of the crack",
        question=(
            "Suppose we insist that the mean initial crack is ten times shorter than it really "
            "is, and refit $C$ and $m$. How well will the model fit the 60 lives?"
        ),
        answer="Almost exactly as well as before.",
        mistakes=[
            Mistake(
                "too-long",
                "Badly: its lives will be too long.",
                "They would be, but the fit raises C until they are right again.",
            ),
            Mistake(
                "scatter",
                "Badly: its lives will scatter too little.",
                "An exponential has the same scatter in ratio whatever its mean.",
            ),
        ],
        solution="A shorter crack that grows faster arrives at the same time.",
    ),
    Number(
        "along-the-ridge",
        title="Walk the ridge",
        figures={"c": steps(3.0, 6.0, 0.1), "shorter": range(4, 17)},
        question=(
            r"With $m = 3$, one analyst reports $C$ = <<c>> × 10⁻¹². Another fits the same lives, "
            r"but assumes an initial crack <<shorter>> times shorter. By the rule above, what $C$ "
            r"does she find, in units of 10⁻¹²?"
        ),
        answer=lambda f: f.c * math.sqrt(f.shorter),
        mistakes=[
            Mistake(
                "wrong-way",
                lambda f: f.c / math.sqrt(f.shorter),
                "A shorter crack has further to go, so it must grow faster to keep the same life.",
            ),
            Mistake(
                "proportional",
                lambda f: f.c * f.shorter,
                "The power of $a_0$ is $m/2 - 1$, which is not 1 here.",
            ),
            Mistake(
                "half-m",
                lambda f: f.c * f.shorter**1.5,
                "The power is $m/2 - 1$, not $m/2$: integrating took one away.",
            ),
        ],
        hints=[r"With $m = 3$, the product $C\sqrt{a_0}$ must stay the same."],
        solution="<<c>> × √<<shorter>> = <<answer>>. The lives cannot say which analyst is right.",
    ),
    Choice(
        "narrow-c",
        title="Spend the budget",
        question="You have the 60 lives and need mean $C$ more precisely. What should you pay for?",
        answer="Measuring the initial flaws on the broken specimens.",
        mistakes=[
            Mistake(
                "more-specimens",
                "Another 180 S-N tests.",
                "Try it in the lab: m narrows, but C stays spread along the ridge.",
            ),
            Mistake(
                "longer-chains",
                "Running the sampler ten times as long.",
                "That draws the same wide posterior more smoothly. It adds no information.",
            ),
            Mistake(
                "tight-prior",
                "Nothing: just choose a very narrow prior for the initial crack.",
                "The interval would shrink around a guess. A prior has to rest on evidence.",
            ),
        ],
        hints=["In the lab, compare further batches with the menu **Also known**."],
        solution="The lives fix one combination of $C$ and $a_0$. Measure either, get the other.",
    ),
    Choice(
        "steep-slope",
        title="A slope of twelve",
        question=(
            "Polished steel specimens give an S-N slope of 12. A colleague wants to use $m = 12$ "
            "to plan the inspections of a cracked part. What do you say?"
        ),
        answer="No: those lives were mostly initiation. Use m from crack-growth tests.",
        mistakes=[
            Mistake(
                "slope-is-m",
                "Yes: by Paris' law the slope is m.",
                "Only if a crack grows from the first cycle. In polished specimens it does not.",
            ),
            Mistake(
                "fit-paris",
                "No: fit the Paris model to those lives, and use its m.",
                "It returns a number whatever it is given. Look at how its curves missed the data.",
            ),
            Mistake(
                "conservative",
                "Yes: a larger m is always on the safe side.",
                "Anchored at the test stress, m = 12 predicts far too long a life below it.",
            ),
        ],
        hints=["What did Paris' law assume about the specimen at its first cycle?"],
        solution="An S-N slope is a Paris exponent only where the whole life is crack growth.",
    ),
]
