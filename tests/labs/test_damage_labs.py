import numpy as np
import pytest

import fatiguelab as fl
from tests.damage.fields import Fanning, worked_example
from tests.labs.driving import page_text


def test_blocks_open_on_the_worked_example_and_reverse():
    lab = fl.labs.BlocksLab()
    assert lab.damage.probability == pytest.approx(0.27206, abs=5e-6)
    assert lab.path.x[1] == pytest.approx(802_391 + np.array([0, 2e6]), rel=1e-3)
    lab.programme.reverse.press()
    assert lab.damage.probability == pytest.approx(0.44098, abs=5e-6)


def test_blocks_are_added_edited_moved_and_removed():
    lab = fl.labs.BlocksLab()
    editor = lab.programme
    editor.cycles.value = 25_000
    editor.add.press()
    assert lab.damage.probability == pytest.approx(0.27206, abs=5e-6)
    editor.stress.value = 190
    editor.later.press()
    assert lab.blocks == [(400, 25_000), (300, 2e6), (190, 25_000)]
    assert "No effect: block 3" in lab.progress.reading
    editor.remove.press()
    editor.earlier.press()
    assert lab.blocks == [(300, 2e6), (400, 25_000)]
    editor.value = [(300, -1)]
    assert "block 1 is -1" in lab.error
    assert lab.blocks == [(300, 2e6), (400, 25_000)]


def test_edits_survive_a_look_at_other_data():
    lab = fl.labs.BlocksLab()
    lab.programme.stress.value = 420
    opening = lab.source.value
    lab.source.value = "laminate"
    lab.source.value = opening
    assert lab.blocks == [(420, 5e4), (300, 2e6)]


def test_blocks_take_a_students_model():
    model, blocks = Fanning(sigma=0.4), [(400, 3e4), (300, 5e5)]
    lab = fl.labs.BlocksLab(model, "laminate", blocks)
    assert lab.damage.probability == fl.damage.accumulate(model, blocks).probability


def test_the_measure_is_asked_for_where_the_data_does_not_say():
    lab = fl.labs.RandomLoadLab()
    lab.source.value = "laminate"
    assert "amplitude or in stress range" in lab.error
    lab.measure.value = "amplitude"
    assert lab.error == ""
    assert np.isfinite(lab.lives).all()
    lab.source.value = fl.datasets.load("laminate").replace(measure="amplitude", name="mine")
    lab.measure.value = "range"
    assert "gives its stress as amplitude" in lab.notes.messages[0]


def test_the_mean_counts_only_with_goodman():
    lab = fl.labs.RandomLoadLab()
    lives = lab.lives
    lab.mean.value = 100
    assert lab.lives == pytest.approx(lives)
    lab.goodman.value = True
    assert (lab.lives < 0.7 * lives).all()


def test_an_uploaded_history_is_counted_saved_and_kept_after_a_bad_file(tmp_path):
    lab = fl.labs.RandomLoadLab()
    take = lab.guarded(lab.take_file)
    take("<i>saw</i>.csv", b"stress\n0\n400\n0\n400\n0\n")
    assert lab.lives[3] == pytest.approx(worked_example().life(400))
    assert "<i>" not in page_text(lab)
    take("bad.csv", b"stress\n0\nmany\n3\n")
    assert lab.error
    lab.save(tmp_path / "state.json")
    assert fl.labs.load(tmp_path / "state.json").history.tolist() == [0, 400, 0, 400, 0]


def test_a_file_with_two_channels_asks_which():
    lab = fl.labs.RandomLoadLab()
    lab.guarded(lab.take_file)("two.csv", b"left,right\n0,10\n400,310\n0,10\n350,310\n")
    question = lab.own.question
    assert question.visible
    question.value = list(question.options)[-1]
    assert (lab.error, lab.history.tolist()) == ("", [10, 310, 10, 310])


@pytest.mark.parametrize("history", [[], [5], [5, 5, 5], [1, 2, 3]])
def test_a_history_without_damaging_cycles_has_no_end(history):
    lab = fl.labs.RandomLoadLab(history=history)
    assert lab.error == ""
    assert np.isinf(lab.lives).all()


def test_a_slow_model_is_worked_out_in_the_background():
    lab = fl.labs.RandomLoadLab("random-limit").wait()
    assert lab.damage.model.name == "random-limit"
    assert lab.life.curve.x == pytest.approx(lab.lives)


@pytest.mark.parametrize("slip", ["", " x y z"])
def test_a_saved_history_opens_on_a_cycle_that_the_opening_one_lacks(slip):
    lab = fl.labs.RainflowLab()
    lab.points.value = " ".join(str((-1) ** n * n) for n in range(20))
    lab.picked.value = 12
    lab.points.value += slip
    again = fl.labs.load(lab.state())
    assert (again.state(), again.error) == (lab.state(), lab.error)
    assert again.picked.value == 12


def test_the_rainflow_lab_resets_from_a_history_of_fewer_cycles():
    lab = fl.labs.RainflowLab()
    opening = lab.chart.reading
    lab.points.value = "0 1 0"
    lab.reset()
    assert (lab.error, lab.chart.reading) == ("", opening)


def test_the_rainflow_lab_steps_through_a_typed_history():
    lab = fl.labs.RainflowLab()
    assert "from −1 to 3" in lab.chart.reading
    assert "one whole cycle" in lab.chart.reading
    lab.points.value = "-2 1 -3 5 -1 0 -4 4 -2"
    assert lab.cycles.ranges.tolist() == [3, 4, 8, 1, 9, 8, 6]
    lab.points.value = "1 7"
    assert (lab.error, lab.table.rows) == ("", [[1, "1", "7", "6", "½"]])
    lab.points.value = "3 3 3"
    assert "no cycles" in lab.error
