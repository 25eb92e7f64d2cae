import pandas as pd
import pytest

from fatiguelab.data.reading import AmbiguousData, read_history, read_strengths
from fatiguelab.errors import DataError

HISTORY = [0, 120.5, -80, 200, -35.25]


@pytest.mark.parametrize(
    "source",
    [
        "0\n120.5\n-80\n200\n-35.25",
        "0, 120.5, -80, 200, -35.25",
        b"0,120.5,-80,200,-35.25\n",
        b"[0, 120.5, -80, 200, -35.25]",
        "0 120,5 -80 200 -35,25",
        "Spannung\n0\n120,5\n−80\n200\n-35,25\n",
        "Run 4\nZeit [s];Kraft [kN]\n0,0;0\n0,1;120,5\n0,2;-80\n0,3;200\n0,4;-35,25\n",
        "0.0 0\n0.1 120.5\n0.2 -80\n0.3 200\n0.4 -35.25\n",
        "t,x\n1,0\n2,120.5\n3,-80\n4,200\n5,-35.25\n",
        "when,value\n" + "".join(f"12:00:0{i},{x}\n" for i, x in enumerate(HISTORY)),
        pd.Series(HISTORY),
        pd.DataFrame({"time": range(5), "stress": HISTORY}),
    ],
)
def test_history(source):
    assert read_history(source).tolist() == HISTORY


def test_strengths_beside_other_columns():
    notes = []
    text = "No,Diameter,Load (N),Strength (MPa)\n1,7.1,12,610\n2,7.3,14,655.5\n3,6.9,15,702\n"
    assert read_strengths(text, notes=notes).tolist() == [610, 655.5, 702]
    assert 'column "Strength (MPa)"' in notes[-1]


@pytest.mark.parametrize(
    ("text", "option", "answer", "values"),
    [
        ("a,b\n5,7\n2,9\n8,1\n", "column", "b", [7, 9, 1]),
        ("412,5\n380,2\n", "separator", "none", [412.5, 380.2]),
        ("load\n1,250\n2,500\n", "decimal", ".", [1250, 2500]),
    ],
)
def test_questions(text, option, answer, values):
    with pytest.raises(AmbiguousData) as asked:
        read_history(text)
    assert (asked.value.option, answer in asked.value.choices) == (option, True)
    assert read_history(text, **{option: answer}).tolist() == values


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_history, "load\n10\noops\n30\n", "Line 3"),
        (read_history, "load\n1z0\n20\n30\n", "Line 2"),
        (read_history, "t,load\n0,10\n1,\n2,30\n", "Line 3"),
        (read_history, b"10 2x0 30 40", "2x0"),
        (read_strengths, "610\n-5\n702\n", "Line 2.*negative"),
        (read_strengths, b" ", "empty"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(DataError, match=message):
        read(text)
