"""nbval runs every notebook from top to bottom, on a copy, as a new student."""

import shutil
import subprocess
import sys

import pytest

from fatiguelab._shipped_files import shipped_folder

FOLDER = shipped_folder("lessons")


@pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: f"lesson_{path.stem}"
)
def test_runs_under_nbval(path, student_home):
    # A pytest of its own keeps a notebook's cells in one kernel and in order under xdist or -k.
    shutil.copytree(FOLDER, student_home)
    options = ["--nbval", "--nbval-current-env", "--nbval-cell-timeout=300", "-x", "-q"]
    command = [sys.executable, "-m", "pytest", *options, path.name]
    run = subprocess.run(command, cwd=student_home, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
