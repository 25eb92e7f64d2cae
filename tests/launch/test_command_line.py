import io
import socket
import subprocess
import sys

import pytest

from fatiguelab import __version__
from fatiguelab.cli import main
from fatiguelab.launch import server
from fatiguelab.launch.lesson_copies import LessonCopies


def test_the_package_runs_as_a_command_and_starts_light():
    command = [sys.executable, "-X", "importtime", "-m", "fatiguelab", "--version"]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    assert ran.stdout == f"fatiguelab {__version__}\n"
    imported = {line.split("|")[-1].strip() for line in ran.stderr.splitlines()}
    assert not imported & {"scipy", "pandas", "ipywidgets", "jupyter_server"}


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("", ("lab", None, True)),
        ("--port 9000 --no-browser", ("lab", 9000, False)),
        ("app", ("app", None, True)),
        ("app --port 9000 --no-browser", ("app", 9000, False)),
        ("--port 9000 --no-browser app", ("app", 9000, False)),
    ],
)
def test_options_reach_the_launcher(monkeypatch, arguments, expected):
    calls = []
    monkeypatch.setattr(
        server, "serve", lambda front, port, open_browser: calls.append((front, port, open_browser))
    )
    assert main(arguments.split()) == 0
    assert calls == [expected]


@pytest.mark.parametrize("port", ["-1", "65536", "http"])
def test_an_impossible_port_is_refused(capsys, port):
    with pytest.raises(SystemExit, match="2"):
        main(["--port", port])
    assert "from 0 to 65535" in capsys.readouterr().err


def test_a_port_in_use_gets_one_sentence(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["app", "--port", str(port)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(f"fatiguelab: Port {port} cannot be used")


def test_a_windows_code_page_does_not_hide_the_error(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stderr", console)
    assert main(["restore", "σ"]) == 1
    assert b"There is no lesson '\\u03c3'" in console.buffer.getvalue()


def test_restore_says_where_the_edited_copy_went(student_home, capsys):
    copies = LessonCopies()
    copies.update()
    (student_home / "00-start.ipynb").write_text("my work")
    assert main(["restore", "0"]) == 0
    kept = student_home / "00-start-edited-1.ipynb"
    assert str(kept) in capsys.readouterr().out
    assert kept.read_text() == "my work"
    assert not copies.is_edited("00-start.ipynb")
