"""What cannot be read safely is asked or refused, and every answer is obeyed."""

import pickle

import pytest

from fatiguelab.data.reading import AmbiguousData, limits, read_sn
from fatiguelab.errors import DataError
from tests.reading.series import CLEAN, FILES, ROWS, coded, specimens, table, with_line
from tests.shared_files import validation_data

EARLY_STOPS = [(s, n, n in (61200, 151300)) for s, n, _ in ROWS]
PSI = [(80_000, 61200, False), (70_500, 151300, False), (60_000, 712400, False)]
LOW_CYCLE = [(s, n // 1000, r) for s, n, r in ROWS]
ONE_STOP = ROWS[:12]
MERGED = "S,N\n" + "".join(f"{'' if i % 3 else s},{n}\n" for i, (s, n, _) in enumerate(ROWS))


def test_three_stress_columns_are_asked():
    path = FILES / "ask-three-stress-columns.csv"
    with pytest.raises(AmbiguousData, match="stress='max stress'") as asked:
        read_sn(path)
    assert list(pickle.loads(pickle.dumps(asked.value)).choices) == [
        "max stress",
        "min stress",
        "mean stress",
    ]
    for answer in ("max stress", "MAX STRESS", 1, "1"):
        data = read_sn(path, stress=answer)
        assert (specimens(data), data.measure) == (ROWS, "maximum")


@pytest.mark.parametrize(
    ("text", "option", "answer", "rows"),
    [
        (coded("censor", 0, 1, EARLY_STOPS), "runout_code", "1", EARLY_STOPS),
        (coded("", 1, 0, EARLY_STOPS), "runout_code", "0", EARLY_STOPS),
        (coded("runout", 1, 0), "runout_code", "0", ROWS),
        (with_line(coded("status", 1, 2), 2, "412.5,61200,3"), "runout_code", "2", ROWS),
        (
            with_line(coded("note", "", "RO"), 2, "412.5,61200,run-out retested"),
            "runout_code",
            "RO",
            ROWS,
        ),
        (table("S,N", lambda s, n, r: f"{s},{n / 1000}"), "cycles_scale", 1000, ROWS),
        (
            table(
                "Lives in thousands\nS,N",
                lambda s, n, r: f"{s},{n // 1000}",
                [(400, 6000, False)],
            ),
            "cycles_scale",
            1000,
            [(400, 6000, False)],
        ),
        (table("S,N (10^6)", lambda s, n, r: f"{s},{n}"), "cycles_scale", 1, ROWS),
        (table("S\tN", lambda s, n, r: f"{s:,}\t{n:,}", PSI), "decimal", ".", PSI),
        (table("S,N", lambda s, n, r: f"{s},{n}", ONE_STOP), "runout_at", 10**7, ONE_STOP),
        (table("S,N", lambda s, n, r: f"{-s},{n}"), "stress_scale", -1, ROWS),
        (table("Mean stress,X,N", lambda s, n, r: f"100,{s},{n}"), "stress", "X", ROWS),
        (",Life (10^3 cycles)\nS,N\n400,61\n", "cycles_scale", 1000, [(400, 61000, False)]),
        (table("S,N", lambda s, n, r: f"{s},{n}", LOW_CYCLE), "runout_at", 10_000, LOW_CYCLE),
        (MERGED, "fill_down", "yes", ROWS),
        (
            "S,N,Freq\n400,61200,2\n300,88400,1\n",
            "count",
            "Freq",
            [(400, 61200, False)] * 2 + [(300, 88400, False)],
        ),
        (table("S,N1,N2", lambda s, n, r: f"{s},{n // 2},{n}"), "cycles", "N2", ROWS),
        (
            table("S,N,runout,result", lambda s, n, r: f"{s},{n},{r:d},broken"),
            "runout",
            "runout",
            ROWS,
        ),
    ],
)
def test_question_and_answer(text, option, answer, rows):
    with pytest.raises(AmbiguousData) as asked:
        read_sn(text)
    assert asked.value.option == option
    assert answer in asked.value.choices
    assert specimens(read_sn(text, **{option: answer})) == rows
    assert specimens(read_sn(text, **{option: str(answer)})) == rows


@pytest.mark.parametrize("name", ["laminate", "titanium", "inconel"])
def test_unmarked_run_outs_at_differing_lives_are_asked(name):
    text = table("S,N", lambda s, n, r: f"{s},{n:.0f}", specimens(validation_data(name)))
    with pytest.raises(AmbiguousData, match="look stopped"):
        read_sn(text)


def test_a_shared_maximum_that_is_not_round_is_no_run_out():
    rows = [(0.95, 37, False), (0.8, 1246, False), *[(0.675, 11748100, False)] * 2]
    assert specimens(read_sn(table("S,N", lambda s, n, r: f"{s},{n}", rows))) == rows


def test_inferences_can_be_overridden():
    unmarked = FILES / "unmarked-runouts.tsv"
    assert read_sn(unmarked, runout_at="none").n_runouts == 0
    assert read_sn(unmarked, runout_at="5e6").n_runouts == 4
    assert read_sn(FILES / "censor-1-means-failed.csv", runout_code=1).n_runouts == 12
    assert read_sn(FILES / "german-excel.csv", runout_code="Bruch").n_runouts == 12
    assert read_sn(FILES / "greater-than.csv", runout_code="none", runout_at="none").n_runouts == 0
    assert read_sn(coded("runout", 0, 1, EARLY_STOPS), runout="none").n_runouts == 3
    assert read_sn(FILES / "thousands-of-cycles.csv", cycles_scale=1).cycles[0] == 61.2
    assert len(read_sn(FILES / "counts.csv", count="none")) == 14
    assert len(read_sn(FILES / "refuse-bad-cell.csv", skip_lines="6,9-10")) == 12
    data = read_sn(
        FILES / "german-excel.csv",
        **{"encoding": "latin-1", "separator": ";", "decimal": ",", "header": 3},
        **{"unit": "ksi", "measure": "range"},
    )
    assert (specimens(data), data.unit, data.measure) == (ROWS, "ksi", "range")


@pytest.mark.parametrize("line", [2, 6, 16])
@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("380,24z700,0", 'column "cycles": "24z700" is not a number'),
        ("380,,0", 'column "cycles": the cell is empty'),
        ("380,0,0", "is zero"),
        ("-380,242700,0", "is negative"),
        ("NaN,242700,0", '"NaN" is not a number'),
        ("#DIV/0!,242700,0", "is not a number"),
        ("#N/A,#N/A,0", "is not a number"),
        ("380,inf,1", "at which it was stopped"),
        ("380,<242700,0", "is not a number"),
        (">380,242700,0", "not a plain number"),
        ("380,1e999,0", "too large"),
        ("380,242,700,0", "has 4 cells"),
        ("380,242700,", 'column "runout": the cell is empty'),
        ("380,242.700,0", "242.7"),
        ("305,107,1", "may be 10^7"),
        ("380,>242700,0", "both as a failure and as a run-out"),
    ],
)
def test_a_bad_cell_is_named(line, row, message):
    with pytest.raises(DataError) as refused:
        read_sn(with_line(CLEAN, line, row))
    assert f"Line {line}" in str(refused.value)
    assert message in str(refused.value)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (FILES / "refuse-bad-cell.csv", 'Line 6, column "cycles": "24z700"'),
        (b"", "empty"),
        ("stress,cycles\n", "no rows"),
        ("Spannung;Zyklen\n", "no rows"),
        ("no-such-file.csv", "no file"),
        (FILES, "cannot be opened"),
        (b"\x89PNG\r\n\x1a\n\0\0", "neither text nor"),
        (b'{"stress": [1, 2]}', "JSON"),
        (b"PK\x03\x04broken", "damaged"),
        ([1, 2], "not list"),
        ("S,N\n400 MPa,61200\n50 ksi,88400\n", "not in MPa"),
        ('S,N,note\n400,61200,"\n380,88400,"\n350,99100,\n', "quotation mark on line 2"),
        ("412.5 61 200\n380 1 283 000\n", "has 4 cells"),
        ("41z.5,61200\n380,88400\n350,766500\n", "Line 1"),
        (CLEAN + "cycles,stress,runout\n61200,400,0\n", "second table"),
        ("S,N,count\n400,61200,1.5\n", "whole number of specimens"),
        ("S,N,count\n400,61200,1e12\n", "more than 100,000 specimens"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(DataError, match=message):
        read_sn(source)


@pytest.mark.parametrize(
    "setting",
    [
        {"stres": 1},
        {"stress": "load"},
        {"stress": 9},
        {"stress": 1, "cycles": 1},
        {"encoding": "klingon"},
        {"separator": "abc"},
        {"decimal": ";"},
        {"header": "top"},
        {"header": 99},
        {"skip_lines": "a-b"},
        {"cycles_scale": "many"},
        {"runout_at": "late"},
        {"runout_code": "7"},
        {"measure": "mean"},
    ],
    ids=str,
)
def test_bad_settings(setting):
    with pytest.raises(DataError):
        read_sn(CLEAN.encode(), **setting)


def test_limits():
    with pytest.raises(DataError, match="20 MB"):
        read_sn(b"1" * (limits.MAX_FILE_BYTES + 1))
    with pytest.raises(DataError, match="more than 100,000"):
        read_sn("S,N\n" + "400,61200\n" * 150_000)
    with pytest.raises(DataError, match="columns"):
        read_sn(("400," * 2000 + "\n") * 2)
