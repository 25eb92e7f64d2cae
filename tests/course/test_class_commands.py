"""Students answer and hand in; the instructor prints a key and marks the folder."""

import csv
import shutil
from pathlib import Path

import pytest

from fatiguelab.cli import main
from fatiguelab.course import progress
from fatiguelab.notebook import Lesson
from fatiguelab.storage import HOME_VARIABLE

pytestmark = pytest.mark.usefixtures("example")

VERSION_1 = Path(__file__).parent / "fixtures" / "answers-v1.json"


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


@pytest.fixture
def hand_in(inbox, tmp_path_factory, monkeypatch):
    """Has a new student give (exercise, answer) pairs; an answer may be a mistake's name."""

    def work(student, *answers):
        monkeypatch.setenv(HOME_VARIABLE, str(tmp_path_factory.mktemp("home")))
        progress.set_student(student)
        for name, answer in answers:
            card = Lesson("99").exercise(name)
            exercise, figures = card.exercise, card.figures
            known = {m.name: exercise.wrong_answer(m, figures) for m in exercise.mistakes}
            card.submit({"right": exercise.right_answer(figures), **known}.get(answer, answer))
        assert main(["hand-in", str(inbox)]) == 0

    return work


def grade(inbox, *options):
    assert main(["grade", str(inbox), *options]) == 0
    return {row["student"] or row["file"]: row for row in read(inbox / "gradebook.csv")}


def read(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_the_printed_key_is_right_on_that_students_page(capsys):
    assert main(["answers", "--student", "S77", "--lesson", "99"]) == 0
    lines = capsys.readouterr().out.splitlines()
    number = lines[lines.index("Exercise 99.1: Read the line [99/median-life]") + 1]
    progress.set_student("s77")
    card = Lesson("99").exercise("median-life")
    card.submit(number.partition("(")[0])
    assert card.verdict.correct
    options = Lesson("99").exercise("predict-scatter").box.control.options
    position = [name for _, name in options].index("right") + 1
    assert f"    option {position}: It will stay where it is." in lines


def test_the_full_key_has_questions_and_mistakes(capsys):
    assert main(["answers", "--student", "s77", "--full"]) == 0
    printed = capsys.readouterr().out
    assert "Return the median life in cycles." in printed
    assert "- log-life: That is the logarithm of the life." in printed


def test_a_class_is_marked_and_its_mistakes_counted(inbox, hand_in, capsys):
    life = "median-life"
    hand_in("ann", (life, "log-life"), (life, "right"), ("life-function", "right"))
    hand_in("bo", (life, "log-life"), ("life-function", "ln-for-log10"))
    hand_in("cy", (life, "77"), ("predict-scatter", "falls"))
    shutil.copy(VERSION_1, inbox)
    rows = grade(inbox, "--run-code")
    columns = ["score", "out_of", "right_first_time", "99/median-life", "99/life-function", "notes"]
    assert {student: [row[column] for column in columns] for student, row in rows.items()} == {
        "ann": ["2", "2", "1", "right", "right", ""],
        "bo": ["0", "2", "0", "log-life", "ln-for-log10", ""],
        "cy": ["0", "2", "0", "other error", "", ""],
        "s123": ["1", "2", "0", "right", "", ""],
    }
    assert [list(row.values()) for row in read(inbox / "gradebook-missed.csv")] == [
        ["99/median-life", "log-life", "4", "3", "1"],
        ["99/median-life", "other error", "4", "1", "1"],
        ["99/predict-scatter", "falls", "2", "2", "2"],
        ["99/life-function", "ln-for-log10", "2", "1", "1"],
    ]
    printed = capsys.readouterr().out
    assert "3    1  log-life" in printed
    assert "not a secure exam" in printed


def test_damaged_and_newer_files_are_named_and_the_rest_marked(inbox, hand_in, capsys):
    hand_in("ann", ("median-life", "right"))
    (inbox / "cut.json").write_text(VERSION_1.read_text()[:200])
    (inbox / "essay.docx").write_bytes(b"PK\x03\x04\xff")
    edit(shutil.copy(VERSION_1, inbox / "newer.json"), '"version": 1', '"version": 2')
    grade(inbox)
    rows = grade(inbox)
    assert list(rows) == ["ann", "cut.json", "essay.docx", "newer.json"]
    assert (rows["ann"]["score"], rows["cut.json"]["score"]) == ("1", "")
    complaints = capsys.readouterr().err
    assert "cut.json is damaged" in complaints
    assert "newer.json comes from a newer" in complaints


def test_the_stored_verdict_is_not_believed_and_a_copy_is_noted(inbox, hand_in):
    hand_in("ann", ("median-life", "log-life"))
    edit(inbox / "answers-ann.json", '"correct": false', '"correct": true')
    edit(shutil.copy(VERSION_1, inbox / "bo.json"), '\n "student": "s123"', '"student": "bo"')
    shutil.copy(inbox / "answers-ann.json", inbox / "again.json")
    rows = grade(inbox)
    assert (rows["ann"]["score"], rows["ann"]["notes"]) == ("0", "Another file has the same id.")
    assert rows["bo"]["notes"] == "1 answered with the figures of s123."


def test_an_id_is_never_a_formula_or_a_path(inbox, hand_in):
    hand_in("=1+1/../x", ("median-life", "right"))
    assert grade(inbox)["'=1+1/../x"]["file"] == "answers-_1_1_x.json"


def test_code_is_not_run_unless_asked(inbox, hand_in, tmp_path):
    trace = tmp_path / "ran"
    hand_in("ann", ("life-function", f"open({str(trace)!r}, 'w').close()"))
    trace.unlink()
    row = grade(inbox)["ann"]
    assert (row["out_of"], row["99/life-function"]) == ("1", "not run (the file says wrong)")
    assert not trace.exists()


@pytest.mark.parametrize("code", ["import time; time.sleep(600)", "import os; os._exit(0)"])
def test_code_that_hangs_or_crashes_costs_only_that_answer(inbox, hand_in, code):
    hand_in("ann", ("life-function", "'first try'"), ("life-function", "right"))
    edit(inbox / "answers-ann.json", "'first try'", code)
    assert grade(inbox, "--run-code", "--seconds", "2")["ann"]["score"] == "1"
    assert read(inbox / "gradebook-missed.csv")[0]["mistake"] == "code stopped"


def test_handing_in_replaces_only_ones_own_export(inbox, hand_in):
    hand_in("ann", ("median-life", "right"))
    assert main(["hand-in", str(inbox)]) == 0
    other = shutil.copy(VERSION_1, inbox / "other.json")
    assert main(["hand-in", str(other)]) == 1
    assert other.read_text() == VERSION_1.read_text()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (["answers", "--student", " "], "id is empty"),
        (["answers", "--student", "a", "--lesson", "42"], "no exercises for lesson 42"),
        (["hand-in"], "nothing to hand in"),
        (["grade", "absent"], "not a folder"),
        (["grade", "."], "no files of answers"),
        (["grade", ".", "-o", "answers.json"], "must end in .csv"),
        (["grade", ".", "--seconds", "0"], "above zero"),
    ],
)
def test_a_bad_command_names_its_cause(inbox, monkeypatch, capsys, command, cause):
    monkeypatch.chdir(inbox)
    assert main(command) == 1
    assert cause in capsys.readouterr().err
