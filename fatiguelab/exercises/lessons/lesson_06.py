"""The probability of failure when the load changes, and why its order can matter."""

import math

from fatiguelab.exercises import Choice, Code, Mistake, Number, steps

ACCUMULATE = """
def final_v(blocks, B, C):
    v = None
    for stress, cycles in blocks:
        height = np.log(stress) - C
        if height <= 0:
            continue
        before = 0 if v is None else np.exp(B + v / height)
        v = (np.log(before + cycles) - B) * height
    return v
"""

ASYMPTOTES = (math.log(1000), math.log(200))

EXERCISES = [
    Number(
        "miner-sum",
        title="Miner's sum",
        figures={"high": range(20_000, 60_001, 5000), "low": range(1_000_000, 2_500_001, 250_000)},
        question="The median life is 148,000 cycles at 400 MPa and 5,110,000 at 300 MPa. A part "
        "gets <<high:,>> cycles at 400 MPa, then <<low:,>> at 300. What is Miner's sum?",
        answer=lambda f: f.high / 148e3 + f.low / 5.11e6,
        mistakes=[
            Mistake(
                "totals",
                lambda f: (f.high + f.low) / (148e3 + 5.11e6),
                "Divide each block by its own life first, and then add.",
            ),
            Mistake(
                "upside-down",
                lambda f: 148e3 / f.high + 5.11e6 / f.low,
                "Each share is the cycles applied over the life.",
            ),
        ],
        hints=["Find the share of the life that each block uses."],
        solution="<<high:,>>/148,000 + <<low:,>>/5,110,000 = <<answer>>.",
    ),
    Number(
        "convert",
        title="Carry the damage down",
        figures={
            "cycles": range(30_000, 80_001, 5000),
            "low": range(290, 321, 5),
            "v": lambda f: math.log(f.cycles / 1000) * math.log(2),
        },
        question=r"With $e^B = 1000$ cycles and $e^C = 200$ MPa, how many cycles at <<low>> MPa do "
        "the same damage as <<cycles:,>> at 400 MPa?",
        answer=lambda f: 1000 * math.exp(f.v / math.log(f.low / 200)),
        unit="cycles",
        tolerance=0.03,
        mistakes=[
            Mistake(
                "miner",
                lambda f: f.cycles / 147_615 * 1000 * math.exp(3.46200 / math.log(f.low / 200)),
                "That is Miner's conversion, the same share of the median life. Hold V.",
            ),
            Mistake(
                "wrong-way",
                lambda f: 1000 * (f.cycles / 1000) ** (math.log(f.low / 200) / math.log(2)),
                "The two stresses are swapped: a lower one must need more cycles.",
            ),
        ],
        hints=[r"First $V = \ln(N/1000)\,\ln(400/200) = <<v:.4f>>$.", "Solve equation 14 for N."],
        solution=r"$N = 1000 \exp[<<v:.4f>>/\ln(<<low>>/200)]$, which is <<answer>> cycles.",
    ),
    Choice(
        "predict-order",
        predict=True,
        title="Reverse the order",
        question="You are about to apply the same two blocks with the low stress first. "
        "What will change?",
        answer="The probability of failure, but not Miner's sum.",
        mistakes=[
            Mistake("nothing", "Nothing.", "Miner's sum stays, but read the probability again."),
            Mistake("both", "Both.", "A sum does not depend on the order of its terms."),
            Mistake("miner", "Miner's sum only.", "It is the other way round."),
        ],
        solution="The path crosses the field differently, and ends on another quantile curve.",
    ),
    Choice(
        "when-order-matters",
        title="When does order not matter?",
        question="Under Basquin's model the order of the blocks does not matter, because",
        answer="the quantile curves are the same distance apart in log life at every stress.",
        mistakes=[
            Mistake(
                "straight",
                "the median curve is a straight line.",
                "That is not the reason. Strohmeyer's median bends, and order does not matter "
                "there either.",
            ),
            Mistake(
                "weibull",
                "its log lives are normal, and not Weibull.",
                "The kind of distribution does not decide it. Compare the gap between the dashed "
                "curves at the two stresses.",
            ),
            Mistake(
                "small",
                "Miner's sum stays below 1.",
                "It was below 1 in Castillo's field too, and the two orders differed.",
            ),
        ],
        hints=["Reverse the blocks under Basquin's model, and then under Strohmeyer's."],
        solution="Then a given probability is the same share of the median life at every stress, "
        "so holding the one is holding the other, and the rule is Miner's.",
    ),
    Code(
        "accumulate",
        title="Convert, add, repeat",
        figures={"stress": range(380, 421, 5)},
        question="Return V after all the `blocks` of (stress, cycles). Pass over any block at or "
        "below the limit. The first damaging block is always longer than $e^B$ cycles.",
        starter="""
            def final_v(blocks, B, C):
                v = None  # no damage yet
                for stress, cycles in blocks:
                    height = np.log(stress) - C
                    ...
                return v
        """,
        answer=ACCUMULATE,
        cases=lambda f: [
            ([(f.stress, 5e4), (300, 2e6)], *ASYMPTOTES),
            ([(300, 2e6), (150, 1e7), (f.stress, 5e4)], *ASYMPTOTES),
            ([(350, 2000), (450, 3000), (280, 1e5)], *ASYMPTOTES),
        ],
        mistakes=[
            Mistake(
                "adds-v",
                ACCUMULATE.replace("np.exp(B + v / height)", "0").replace(
                    "v = (np.log(before", "v = (v or 0) + (np.log(before"
                ),
                "V is a logarithm, so it does not add. Convert it to cycles, and add those.",
            ),
            Mistake(
                "no-limit",
                ACCUMULATE.replace("height <= 0", "False"),
                "A block below the limit must change nothing.",
            ),
            Mistake(
                "starts-at-threshold",
                ACCUMULATE.replace("before = 0 if", "before = np.exp(B) if"),
                "A new part has had no cycles. Starting from V = 0 gives it $e^B$ of them.",
            ),
        ],
        hints=[
            "The cycles already spent, at this stress, are `np.exp(B + v / height)`: 0 at first.",
            "Add `cycles` to those, and work out V from the total.",
        ],
        solution="That is the whole of section 4. A random history is only a longer list.",
    ),
    Choice(
        "predict-measure",
        predict=True,
        title="Amplitude or range?",
        question="Our field is in stress range. If you mistook it for one in amplitude, the "
        "life that you predict would be",
        answer="far too long, perhaps infinite.",
        mistakes=[
            Mistake("double", "twice too long.", "The stress halves, and life is steep in stress."),
            Mistake(
                "short", "too short.", "An amplitude is half the range, so the load looks mild."
            ),
        ],
        solution="Every cycle would meet the curve at half its true size, near or below the limit.",
    ),
    Number(
        "goodman",
        title="A cycle with a mean",
        figures={"low": range(40, 101, 10), "high": range(360, 441, 20), "su": steps(700, 900, 50)},
        question="A cycle runs from <<low>> to <<high>> MPa, and the tensile strength is <<su:g>> "
        "MPa. By Goodman's rule, which stress **amplitude** at zero mean is as harmful?",
        answer=lambda f: (f.high - f.low) / 2 / (1 - (f.high + f.low) / 2 / f.su),
        unit="MPa",
        mistakes=[
            Mistake(
                "range",
                lambda f: (f.high - f.low) / (1 - (f.high + f.low) / 2 / f.su),
                "That is the range. The amplitude is half of it.",
            ),
            Mistake(
                "multiplied",
                lambda f: (f.high - f.low) / 2 * (1 - (f.high + f.low) / 2 / f.su),
                "A tensile mean makes the cycle worse, so divide by the bracket.",
            ),
            Mistake("no-mean", lambda f: (f.high - f.low) / 2, "Now allow for the mean."),
        ],
        hints=["The amplitude is half the difference, and the mean half the sum."],
        solution="Half the range, divided by 1 − mean/<<su:g>>, is <<answer>> MPa.",
    ),
    Choice(
        "left-out",
        title="Many small cycles",
        question="A shaft gets a few large cycles each day, and millions just below the fatigue "
        "limit. How should you read the life that this lesson's method predicts?",
        answer="It may be too long: once a crack has started, the small cycles can grow it.",
        mistakes=[
            Mistake(
                "exact",
                "It is right: cycles below the limit do no damage.",
                "The limit was measured on undamaged specimens, and the method never lowers it.",
            ),
            Mistake(
                "safe",
                "It is safe, if you take the 5% life.",
                "A quantile allows for scatter between specimens, not for a wrong hypothesis.",
            ),
        ],
        hints=["On what kind of specimen was the limit measured?"],
        solution="Only tests under a realistic sequence, or a model of the crack, can settle it.",
    ),
]
