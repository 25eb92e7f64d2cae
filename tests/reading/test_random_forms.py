"""Seeded property tests: any series survives any form, and no input raises a foreign error."""

import contextlib
import csv
import io

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from fatiguelab.data.reading import AmbiguousData, read_history, read_sn
from fatiguelab.errors import DataError
from tests.reading.series import FILES, specimens

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)

LANGUAGES = [
    (("Stress (MPa)", "Cycles", "Status", "Specimen"), ("failed", "run-out"), "ascii"),
    (("Sa", "Nf", "runout", "ID"), ("0", "1"), "ascii"),
    (("Load", "Life", "Censor", "No."), ("1", "0"), "ascii"),
    (("Spannung", "Lastwechsel", "Ergebnis", "Probe"), ("Bruch", "Durchläufer"), "cp1252"),
    (("Contrainte", "Durée de vie", "Rupture", "Éprouvette"), ("oui", "non"), "cp1252"),
    (("Напряжение", "Число циклов", "Результат", "Образец"), ("излом", "не разрушен"), "cp1251"),
    (("应力", "寿命", "结果", "编号"), ("断裂", "未断"), "gbk"),
]
NUMBER_STYLES = [(".", ""), (".", ","), (",", ""), (",", "."), (",", " "), (".", "'")]


def random_series(rng):
    top = rng.choice([0.95, 8.4, 412.5, 80_000])
    stress = np.round(top * rng.choice(np.linspace(0.6, 1, 6), rng.integers(8, 40)), 3)
    lives = np.round(10 ** (rng.uniform(1.5, 5) - 14 * np.log10(stress / top)))
    lives = np.ceil(lives * rng.lognormal(0, 0.5, len(lives)))
    limit = rng.choice([2e6, 1e7, np.inf])
    return list(
        zip(stress.tolist(), np.minimum(lives, limit).tolist(), lives >= limit, strict=True)
    )


def random_form(rows, rng):
    def pick(options):
        return options[rng.integers(len(options))]

    names, words, code_page = pick(LANGUAGES)
    decimal, grouping = pick(NUMBER_STYLES)
    divisor, suffix = pick([(1, ""), (1, ""), (1e3, " (10^3)"), (1e6, " x 1e6")])
    marked = rng.random() < 0.25

    def number(value):
        return f"{value:,.12g}".translate({ord("."): decimal, ord(","): grouping})

    lines = [[names[0], names[1] + suffix, names[2], names[3]]]
    for index, (stress, life, runout) in enumerate(rows):
        life = ">" * (marked and bool(runout)) + number(life / divisor)
        lines.append([number(stress), life, words[int(runout)], f"P{index}"])
    order = [column for column in rng.permutation(4) if not (marked and column == 2)]
    lines = [[line[column] for column in order] for line in lines]
    lines.insert(rng.integers(2, len(lines)), pick([[], [""] * 4, ["# checked"]]))
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=pick(",;\t|"),
        lineterminator=pick(["\n", "\r\n", "\r"]),
        quoting=pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows([*pick([[], [["Series 7"], []], [["R", "0.1"], ["Hz", "30"]]]), *lines])
    content = text.getvalue().encode(pick([code_page, "utf-8", "utf-8-sig", "utf-16"]))
    return content, {"decimal": decimal, "runout_code": words[1], "runout_at": "none"}


def test_random_series_in_random_forms_read_back():
    rng = np.random.default_rng(7)
    asked = 0
    for _ in range(500):
        rows = random_series(rng)
        content, answers = random_form(rows, rng)
        try:
            data = read_sn(content)
        except AmbiguousData as question:
            asked += 1
            data = read_sn(content, **{question.option: answers[question.option]})
        assert specimens(data) == rows, content
    assert asked < 50


def only_our_error(content):
    for read in (read_sn, read_history):
        with contextlib.suppress(DataError):
            assert len(read(content)) > 0


@seeded
@given(st.binary(max_size=300))
def test_random_bytes(content):
    only_our_error(content)


PIECES = [
    *',;\t "|#>.-e^019',
    *["\n"] * 3,
    "400",
    "61.200",
    "1e7",
    "stress",
    "N",
    "runout",
    "count",
]


@seeded
@given(st.lists(st.sampled_from(PIECES), max_size=60))
def test_random_text_that_looks_like_a_table(pieces):
    only_our_error("".join(pieces).encode())


@seeded
@given(st.sampled_from(sorted(FILES.glob("[!.]*"))), st.integers(0, 10_000), st.binary(max_size=4))
def test_damaged_files(path, position, patch):
    content = path.read_bytes()
    position %= len(content)
    only_our_error(content[:position] + patch + content[position + 2 :])
