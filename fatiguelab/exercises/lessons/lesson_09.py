"""Which parameter matters, why they cannot be varied one by one, and where to spend specimens."""

import math

from fatiguelab.exercises import Choice, Code, Mistake, Number, steps

JOINT = """
def sd_of_log_life(stress, sd_a, sd_m, rho):
    x = np.log10(stress)
    return np.sqrt(sd_a**2 + (x * sd_m) ** 2 + 2 * rho * x * sd_a * sd_m)
"""

EXERCISES = [
    Choice(
        "predict-limit",
        predict=True,
        title="Where the limit matters",
        question="The fatigue limit $E$ rises by 10 MPa. Where is life multiplied the most?",
        answer="At a low stress.",
        mistakes=[
            Mistake(
                "high",
                "At a high stress.",
                "Far above the limit, 10 MPa is a small part of the excess $S - E$.",
            ),
            Mistake(
                "same",
                "The factor is the same at every stress.",
                "That is true of the intercept $a$, which slides the whole curve sideways.",
            ),
        ],
        solution="Life depends on the excess $S - E$. Near the limit, 10 MPa is much of it.",
    ),
    Number(
        "elasticity",
        title="The elasticity of the limit",
        figures={
            "m": steps(-6.0, -4.0, 0.2),
            "limit": range(190, 231, 5),
            "stress": range(260, 321, 10),
        },
        question=r"A Strohmeyer curve has $m = <<m>>$ and $E = <<limit>>$ MPa. What is the "
        r"elasticity of life to $E$ at <<stress>> MPa? Start from "
        r"$\ln N = \text{constant} + m \ln(S - E)$.",
        answer=lambda f: -f.m * f.limit / (f.stress - f.limit),
        mistakes=[
            Mistake(
                "sign",
                lambda f: f.m * f.limit / (f.stress - f.limit),
                "A higher limit gives a longer life. The derivative of $S - E$ by $E$ is $-1$.",
            ),
            Mistake(
                "per-megapascal",
                lambda f: -f.m / (f.stress - f.limit),
                "That is the relative change in life per MPa. Multiply by $E$.",
            ),
            Mistake(
                "stress-for-limit",
                lambda f: -f.m * f.stress / (f.stress - f.limit),
                "Multiply by the parameter that changes, $E$, and not by $S$.",
            ),
        ],
        hints=[
            r"The elasticity is $E \times \partial \ln N / \partial E$.",
            r"$\partial \ln N / \partial E = -m/(S - E)$.",
        ],
        solution=r"$-mE/(S - E) = <<answer:.3g>>$. An error of 1% in the limit is an error of "
        "about <<answer:.0f>>% in life.",
    ),
    Number(
        "sobol-share",
        title="A Sobol' index by hand",
        figures={
            "sd_a": steps(0.40, 0.60, 0.02),
            "sd_m": steps(0.08, 0.13, 0.01),
            "stress": range(250, 351, 10),
            "x": lambda f: math.log10(f.stress),
            "part": lambda f: f.x * f.sd_m,
        },
        question=r"In Basquin's line, $\log_{10} N = a + m \log_{10} S$, let $a$ and $m$ vary "
        "independently with standard deviations <<sd_a>> and <<sd_m>>. What is the first-order "
        "index of $m$ for log life at <<stress>> MPa? Give a share between 0 and 1.",
        answer=lambda f: f.part**2 / (f.part**2 + f.sd_a**2),
        mistakes=[
            Mistake(
                "deviations-added",
                lambda f: f.part / (f.part + f.sd_a),
                "Variances add, and standard deviations do not. Square each part first.",
            ),
            Mistake(
                "no-lever",
                lambda f: f.sd_m**2 / (f.sd_m**2 + f.sd_a**2),
                r"$m$ is multiplied by $\log_{10} S$, and so is its standard deviation.",
            ),
            Mistake(
                "other-parameter",
                lambda f: f.sd_a**2 / (f.part**2 + f.sd_a**2),
                "That is the index of $a$.",
            ),
        ],
        hints=[
            "The variance of a sum of independent terms is the sum of their variances.",
            r"The term $m \log_{10} S$ has standard deviation <<part:.4f>>.",
        ],
        solution="$<<part:.4f>>^2 / (<<part:.4f>>^2 + <<sd_a>>^2) = <<answer:.3f>>$. A sum has no "
        "interaction, so the total index is the same.",
    ),
    Choice(
        "predict-joint",
        predict=True,
        title="All at once",
        question="Now all the parameters vary together, as the fit's uncertainty says they do. "
        "Beside the tornado's longest bar, how wide will the interval of the life be?",
        answer="Far narrower.",
        mistakes=[
            Mistake(
                "wider",
                "Wider, since the uncertainties add up.",
                "They would add up if they were independent. Look at the blue cloud.",
            ),
            Mistake(
                "same",
                "About the same, since the largest one dominates.",
                "The largest is almost exactly cancelled by the others.",
            ),
        ],
        solution="Every plausible curve passes through the data, so an error in one parameter "
        "comes with errors in the others that undo it there.",
    ),
    Code(
        "joint-deviation",
        title="Put the correlation in",
        figures={"stress": range(280, 381, 5)},
        question=r"Return the standard deviation of $a + m \log_{10} S$, when $a$ and $m$ have "
        "standard deviations `sd_a` and `sd_m` and correlation `rho`.",
        starter="""
            def sd_of_log_life(stress, sd_a, sd_m, rho):
                return ...
        """,
        answer=JOINT,
        cases=lambda f: [(f.stress, 1.25, 0.5, -0.999), (100, 0.3, 0.2, 0.0), (500, 1, 0.1, 0.5)],
        mistakes=[
            Mistake(
                "independent",
                JOINT.replace("2 * rho", "0 * rho"),
                "That treats $a$ and $m$ as independent. Add the term with `rho`.",
            ),
            Mistake(
                "half-cross-term",
                JOINT.replace("2 * rho", "rho"),
                "The term with `rho` counts twice, as in $(u + v)^2$.",
            ),
            Mistake(
                "variance", JOINT.replace("np.sqrt", ""), "That is the variance. Take its root."
            ),
        ],
        hints=[
            r"Put $u = a$ and $v = m \log_{10} S$ in the formula above.",
            "`v` has standard deviation `np.log10(stress) * sd_m`.",
        ],
        solution=r"With $\rho$ near $-1$ the variance is nearly $(s_a - s_m \log_{10} S)^2$. "
        "That vanishes at one stress, which is the middle of the data.",
    ),
    Number(
        "specimens-needed",
        title="How many specimens?",
        figures={
            "sigma": steps(0.20, 0.30, 0.01),
            "target": (0.04, 0.05),
            "distance": (1.5, 2.0, 2.5),
        },
        question=r"The scatter is $\sigma = <<sigma>>$ decades, and your design stress lies "
        "$d = <<distance>>$ from the middle of the plan. How many specimens give the median life "
        "there a standard error of <<target>> decades?",
        answer=lambda f: (f.sigma / f.target) ** 2 * (1 + f.distance**2),
        unit="specimens",
        tolerance=0.03,
        mistakes=[
            Mistake(
                "middle",
                lambda f: (f.sigma / f.target) ** 2,
                "That holds in the middle of the data. Elsewhere the slope's error counts too.",
            ),
            Mistake(
                "distance-not-squared",
                lambda f: (f.sigma / f.target) ** 2 * (1 + f.distance),
                "The distance enters as $d^2$.",
            ),
        ],
        hints=["Square the formula, and solve it for $n$."],
        solution="$n = (<<sigma>>/<<target>>)^2 (1 + <<distance>>^2) = <<answer:.1f>>$, rounded "
        "up. Moving the tests towards the design stress saves specimens, and costs hours.",
    ),
    Choice(
        "predict-extremes",
        predict=True,
        title="If the line is bent",
        question="The true curve is Strohmeyer's, but you fit a straight line. Which plan "
        "gives the better median life halfway between the two end stresses?",
        answer="Even levels.",
        mistakes=[
            Mistake(
                "extremes",
                "Two extremes, as before.",
                "Its line joins the two ends of the bend, and misses the middle by the most.",
            ),
            Mistake(
                "alike",
                "They are alike, with as many specimens in each.",
                "Their spreads are alike. Compare the bias.",
            ),
        ],
        solution="Both are biased, since the model is wrong. Even levels has less bias, and its "
        "data can show the bend. Two levels always look straight.",
    ),
    Choice(
        "sign-for",
        title="What to sign for",
        question="After 24 specimens your fit puts the 5% strength at 280 MPa, with a 90% interval "
        "from 265 to 290. What do you know about a design at 280 MPa?",
        answer="More than 5% may well fail: the true 5% strength is probably lower.",
        mistakes=[
            Mistake(
                "exactly-five",
                "5% will fail, which is what was asked for.",
                "5% fail at the *true* 5% strength. You have only an estimate of it.",
            ),
            Mistake(
                "inside-interval",
                "It is safe with 90% confidence, since it lies inside the interval.",
                "The truth may be anywhere in the interval. To be confident, stay below it.",
            ),
            Mistake(
                "conservative",
                "Fewer than 5% will fail, since small samples give cautious estimates.",
                "Small samples tend to understate the scatter, which raises a low quantile.",
            ),
        ],
        hints=["There are two uncertainties: the scatter of specimens, and the error of the fit."],
        solution="The 5% covers the scatter between specimens, and not the error of the fit. "
        "For that, go to the low end of the interval and, with so few specimens, below it.",
    ),
]
