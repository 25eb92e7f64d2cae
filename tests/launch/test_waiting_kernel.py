"""The kernel that ``fatiguelab app`` keeps ready for the next page."""

import json
import time

import psutil
import pytest

import fatiguelab as fl
from fatiguelab.course import progress
from fatiguelab.data import store
from fatiguelab.launch.configuration import WAITING_VARIABLE, keeps_a_kernel_waiting
from fatiguelab.storage import HOME_VARIABLE
from tests.browser.servers import AS_FOR_A_USER, PATIENCE_SECONDS, launched

REPORT = """
import json, os, pathlib, sys
was_ready = "scipy.stats" in sys.modules
from fatiguelab.course import progress
from fatiguelab.widgets import DataChooser
seen = {
    "pid": os.getpid(),
    "was_ready": was_ready,
    "student": progress.load().student,
    "menu": list(DataChooser().options),
    "query": os.environ["QUERY_STRING"],
    "used_before": "mark" in globals(),
}
mark = pathlib.Path("report.json").write_text(json.dumps(seen))
"""


def kernels_of(server):
    return psutil.Process(server.process.pid).children()


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def is_resting(process):
    before = process.cpu_times()
    time.sleep(1.5)
    return process.cpu_times() == before


def report(server, query=""):
    server.text(f"voila/render/{server.write_notebook('report.ipynb', REPORT)}{query}")
    return json.loads((server.folder / "report.json").read_text())


def test_it_finds_answers_and_data_as_they_are_when_the_page_opens(tmp_path, monkeypatch):
    with launched(tmp_path, "app", environment=AS_FOR_A_USER) as server:
        (waiting,) = wait_for(lambda: kernels_of(server))
        wait_for(lambda: is_resting(waiting))
        assert json.loads(server.text("api/kernels")) == []

        monkeypatch.setenv(HOME_VARIABLE, str(server.folder))
        progress.set_student("late")
        store.add(fl.SNData([300, 400], [1e6, 1e5], name="late.csv"))
        first = report(server, "?theme=dark")
        assert (first["pid"], first["was_ready"]) == (waiting.pid, True)
        assert (first["student"], first["query"]) == ("late", "theme=dark")
        assert "late.csv" in first["menu"]

        (following,) = wait_for(lambda: set(kernels_of(server)) - {waiting})
        wait_for(lambda: len(json.loads(server.text("api/kernels"))) == 1)
        second = report(server)
        assert (second["pid"], second["used_before"]) == (following.pid, False)
        assert second["was_ready"], "a page that comes early waits for the imports"
    assert not any(kernel.is_running() for kernel in (waiting, following))
    assert "Traceback" not in (tmp_path / "server.log").read_text()


@pytest.mark.parametrize(
    ("front_end", "hub_user", "setting", "kept"),
    [
        ("app", "", "", True),
        ("app", "", "0", False),
        ("app", "student01", "", False),
        ("app", "student01", "1", True),
        ("lab", "", "", False),
    ],
)
def test_only_the_app_keeps_one_unasked_and_not_on_a_hub(
    monkeypatch, front_end, hub_user, setting, kept
):
    monkeypatch.setenv("JUPYTERHUB_USER", hub_user)
    monkeypatch.setenv(WAITING_VARIABLE, setting)
    assert keeps_a_kernel_waiting(front_end) == kept


def test_any_other_setting_is_refused(monkeypatch):
    monkeypatch.setenv(WAITING_VARIABLE, "yes")
    with pytest.raises(fl.FatigueLabError, match="must be 0 or 1, not 'yes'"):
        keeps_a_kernel_waiting("app")
