"""The launchers' guards, tried against a user whose own Jupyter settings would undo them."""

import json
import signal
import sys
from urllib.error import HTTPError

import psutil
import pytest

from tests.browser.servers import launched

CARELESS_SETTINGS = """
c.ServerApp.ip = "127.0.0.2"
c.ServerApp.root_dir = "."
c.ServerApp.token = c.IdentityProvider.token = c.PasswordIdentityProvider.token = ""
"""
ANOTHER_PYTHON = {"argv": ["no-such-python"], "display_name": "Another", "language": "python"}
OPENING_PAGES = {"": "/lab/tree/00-start.ipynb", "app": "/fatiguelab/"}


@pytest.fixture(scope="module", params=OPENING_PAGES, ids=["jupyterlab", "app"])
def command(request):
    return request.param


@pytest.fixture(scope="module")
def server(command, tmp_path_factory):
    scratch = tmp_path_factory.mktemp("careless")
    (scratch / "jupyter-config").mkdir()
    for name in ("jupyter_server_config.py", "jupyter_lab_config.py"):
        (scratch / "jupyter-config" / name).write_text(CARELESS_SETTINGS)
    kernel = scratch / "jupyter-data" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps(ANOTHER_PYTHON))
    environment = {"JUPYTER_PREFER_ENV_PATH": "0", "JUPYTER_TOKEN": ""}
    with launched(scratch, *command.split(), environment=environment) as running:
        yield running


def test_the_printed_address_opens_the_course(server, command):
    assert server.opening_url == f"{server.origin}{OPENING_PAGES[command]}?token={server.token}"
    with server.request("") as response:
        assert response.url.startswith(server.origin + OPENING_PAGES[command])
    assert "cells" in server.text("api/contents/00-start.ipynb")


def test_it_listens_on_loopback_alone(server):
    launcher = psutil.Process(server.process.pid)
    processes = [launcher, *launcher.children(recursive=True)]
    sockets = [socket for process in processes for socket in process.net_connections()]
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


@pytest.mark.parametrize(
    "path",
    ["lab", "fatiguelab/", "fatiguelab/labs/model", "voila/render/00-start.ipynb?token=wrong"],
)
def test_a_page_without_the_token_is_the_login_page(server, path):
    with server.request(path, token=False) as response:
        assert response.url.startswith(f"{server.origin}/login")
    assert json.loads(server.text("api/kernels")) == []


@pytest.mark.parametrize(
    ("method", "path"),
    [("GET", "api/contents"), ("POST", "api/kernels"), ("POST", "fatiguelab/restore/00-start")],
)
def test_a_call_without_the_token_is_refused(server, method, path):
    with pytest.raises(HTTPError, match="403"):
        server.request(path, method, token=False)


def test_the_only_kernel_is_the_launchers_python(server):
    kernels = json.loads(server.text("api/kernelspecs"))["kernelspecs"]
    assert [kernel["spec"]["argv"][0] for kernel in kernels.values()] == [sys.executable]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_ctrl_c_stops_the_server_and_its_kernels(tmp_path):
    with launched(tmp_path) as server:
        server.text(f"voila/render/{server.write_notebook('one.ipynb', '1')}")
        kernels = psutil.Process(server.process.pid).children()
        assert kernels
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
    assert not any(kernel.is_running() for kernel in kernels)
    printed = (tmp_path / "server.log").read_text()
    assert printed.startswith("The course is running at")
    assert "Traceback" not in printed
