import base64
import errno
import json
import os
import re
import subprocess
import sys
import threading
from datetime import UTC, datetime

import ipywidgets as w
import pytest

import fatiguelab as fl
from fatiguelab.labs.base import Lab
from fatiguelab.labs.entry import Step
from fatiguelab.widgets import Chart, Slider
from tests.labs.driving import button, page_text, widgets_in


class ToyLab(Lab):
    title = question = "Toy"

    def __init__(self):
        self.height = Slider("h", "Height", 0.5, 0, 1)
        self.other = Slider("o", "Other", 0.5, 0, 1)
        self.chart, self.results = Chart(), []
        self.line = self.chart.line()
        super().__init__([self.chart], [self.height, self.other])

    def update(self):
        self.line.horizontal(self.height.value)
        if self.height.value > 0.9:
            raise fl.ParameterError("Too <high>.")
        self.inverse = 1 / self.height.value

    def compute(self, result, *, reports=True):
        """Start work that goes on until the returned gate is opened."""
        gate = threading.Event()

        def work(progress):
            gate.wait(30)
            if reports:
                progress(1, 2)
            return result

        self.start("Working", work, self.results.append, ignoring=[self.other])
        return gate


def test_an_expected_error_is_shown_and_the_picture_stays():
    lab = ToyLab()
    lab.height.value = 1
    assert (lab.error, lab.bugs) == ("Too <high>.", [])
    assert "Too &lt;high&gt;." in page_text(lab)
    assert lab.line.y.max() == 0.5
    lab.height.value = 0.7
    assert (lab.error, lab.line.y.max()) == ("", 0.7)
    assert "Too" not in page_text(lab)


def test_a_bug_is_shown_and_recorded():
    lab = ToyLab()
    lab.height.value = 0
    assert [type(bug) for bug in lab.bugs] == [ZeroDivisionError]
    assert "Unexpected error" in page_text(lab)


def test_older_work_never_overwrites_newer():
    lab = ToyLab()
    old, new = lab.compute("old", reports=False), lab.compute("new")
    assert lab.busy
    assert "Working" in page_text(lab)
    new.set()
    old.set()
    assert (lab.wait().results, lab.busy) == (["new"], False)


@pytest.mark.parametrize(
    ("interruption", "results"),
    [
        (lambda lab: button(lab, "Cancel").click(), []),
        (lambda lab: lab.reset(), []),
        (lambda lab: setattr(lab.height, "value", 0.2), []),
        (lambda lab: setattr(lab.other, "value", 0.2), ["done"]),
    ],
)
def test_what_cancels_work(interruption, results):
    lab = ToyLab()
    gate = lab.compute("done")
    interruption(lab)
    gate.set()
    assert (lab.wait().results, lab.bugs) == (results, [])


def test_an_error_in_the_background_is_shown():
    lab = ToyLab()
    lab.start("Working", lambda _: fl.datasets.load("none"), lab.results.append)
    assert "no data set" in lab.wait().error


def test_work_runs_without_threads(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    lab = ToyLab()
    lab.guarded(lab.start)("Working", lambda _: 42, lab.results.append)
    assert (lab.results, lab.busy) == ([42], False)


def test_state_goes_out_by_the_link_and_in_by_upload():
    lab, other = ToyLab(), ToyLab()
    for each in (lab, other):
        button(each, "Save or load").click()
    lab.height.value = 0.8
    content = base64.b64decode(re.search(r'base64,([^"]+)', page_text(lab))[1])
    (upload,) = [each for each in widgets_in(other.widget) if isinstance(each, w.FileUpload)]
    about = {"name": "a.json", "type": "", "size": 1, "last_modified": datetime.now(UTC)}
    upload.value = ({**about, "content": memoryview(content)},)
    assert (other.line.y.max(), upload.value) == (0.8, ())
    upload.value = ({**about, "content": memoryview(b"\xff\x00")},)
    assert "not a saved lab" in other.error


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"format": "other"}, "not a saved lab"),
        ({"version": 3}, "newer"),
        ({"lab": "model"}, "from the model lab"),
        ({"controls": 3}, "damaged"),
        ({"controls": {"height": 0.1, "other": 7}}, "at most 1"),
        ({"controls": {"height": 0.1, "other": [1]}}, "must be a number"),
    ],
)
def test_a_state_that_does_not_fit_changes_nothing(change, complaint):
    lab = ToyLab()
    lab.height.value = 0.6
    before = lab.state()
    with pytest.raises(fl.FatigueLabError, match=complaint):
        lab.load({**before, **change})
    assert (lab.state(), lab.line.y.max()) == (before, 0.6)


def test_a_save_that_fails_leaves_the_earlier_file(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    lab, path = ToyLab(), tmp_path / "toy.json"
    lab.save(path)
    lab.height.value = 0.8
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(fl.FatigueLabError, match="cannot be written: No space"):
        lab.save(path)
    assert (lab.load(path).height.value, list(tmp_path.iterdir())) == (0.5, [path])


def classes(part):
    return {name for name in ("used", "spare", "covered") if f"fl-{name}" in part._dom_classes}


def test_steps_pick_out_cover_and_fold():
    lab = ToyLab().guided(
        Step("Guess.", use="height", covers="line", answer="It is <level>."), Step("Look.")
    )
    assert (classes(lab.height.widget), classes(lab.other.widget)) == ({"used"}, {"spare"})
    lab.height.value = 0.7
    assert not lab.line.drawn.visible
    assert "It is &lt;" not in page_text(lab)

    button(lab, "Show answer").click()
    assert lab.line.drawn.visible
    assert "It is &lt;level&gt;." in page_text(lab)
    button(lab, "Next").click()
    assert "Step 2 of 2" in page_text(lab)
    assert (classes(lab.height.widget), button(lab, "Next").disabled) == (set(), True)
    button(lab, "Back").click()
    assert not lab.line.drawn.visible


def test_work_under_way_when_the_steps_arrive_can_still_be_cancelled():
    lab = ToyLab()
    gate = lab.compute("done")
    lab.guided(Step("Move it.", use="height"))
    gate.set()
    assert classes(button(lab.wait(), "Cancel")) == set()


def test_a_step_that_names_no_control_says_which_there_are():
    with pytest.raises(fl.FatigueLabError, match=r"Step 1 of ToyLab uses 'hight'.*height, other"):
        ToyLab().guided(Step("Move it.", use="hight"))


def test_a_state_of_version_one_still_opens():
    saved = """{"format": "fatiguelab-lab", "version": 1, "lab": "scatter",
        "controls": {"sigma": 0.4, "count": 7}, "extra": {"seed": 5}}"""
    lab = fl.labs.load(json.loads(saved))
    assert (lab.sigma.value, len(lab.lives), lab.seed) == (0.4, 7, 5)


def test_the_catalogue_loads_no_widget_library():
    script = "import sys, fatiguelab as fl; assert fl.labs.catalogue(); print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "ipywidgets" not in ran.stdout.split()


def test_steps_arrive_without_the_page_rebuilding_the_lab():
    lab = fl.labs.ScatterLab()
    rows = lab.widget.children
    assert lab.guided().widget.children == rows
    assert lab.guide.strip.widget in rows[0].children
