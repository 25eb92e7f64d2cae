"""Marks one student's code in a child process, so that a hang or a crash costs only that answer.

This is no sandbox: the child has all the rights of the user who started it.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fatiguelab.course.marking import STOPPED, outcome
from fatiguelab.exercises import exercises_of, lessons
from fatiguelab.exercises.errors import ExerciseError

Job = tuple[str, str, str]  # exercise id, student id, source

_START_SECONDS = 120.0
_MOST_MEMORY = 4 * 2**30


def mark_code(jobs: Sequence[Job], seconds: float) -> list[str]:
    """The outcome of each job. One that takes over ``seconds`` or ends the process is STOPPED."""
    outcomes: list[str] = []
    while len(outcomes) < len(jobs):
        outcomes += _run_child(jobs[len(outcomes) :], seconds)
        if len(outcomes) < len(jobs):
            outcomes.append(STOPPED)
    return outcomes[: len(jobs)]


def _run_child(jobs: Sequence[Job], seconds: float) -> list[str]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        request, results = folder / "request.json", folder / "results.txt"
        request.write_text(json.dumps({"definitions": list(lessons.__path__), "jobs": jobs}))
        results.touch()
        command = [sys.executable, "-m", __name__, str(request), str(results)]
        quiet = subprocess.DEVNULL
        with results.open(encoding="utf-8", errors="replace") as reader:
            child = subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet)
            try:
                written, deadline = "", time.monotonic() + _START_SECONDS
                while child.poll() is None and time.monotonic() < deadline:
                    time.sleep(0.02)
                    if news := reader.read():
                        written, deadline = written + news, time.monotonic() + seconds
            finally:
                child.kill()
                child.wait()
            lines = (written + reader.read()).splitlines()
    if not lines:
        raise ExerciseError("The process that runs students' code could not prepare the exercises.")
    return lines[1:]


def _serve(request_path: str, results_path: str) -> None:
    request = json.loads(Path(request_path).read_text())
    lessons.__path__[:] = request["definitions"]
    exercises = {key: exercises_of(key.partition("/")[0])[key] for key, _, _ in request["jobs"]}
    # Imports and fits are done first, so that they are not charged to the student's time.
    for key, student, _ in request["jobs"]:
        outcome(exercises[key], student, exercises[key].figures_for(student).answer)
    _limit_memory()
    with open(results_path, "w", encoding="utf-8", buffering=1) as results:
        results.write("ready\n")
        for key, student, source in request["jobs"]:
            results.write(outcome(exercises[key], student, source) + "\n")


def _limit_memory() -> None:
    """Keep a list that grows for ever from taking the whole machine. Only Linux enforces it."""
    if sys.platform == "linux":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))


if __name__ == "__main__":
    _serve(*sys.argv[1:])
