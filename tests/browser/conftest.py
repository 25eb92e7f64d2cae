import os
import shutil

import pytest

from fatiguelab._shipped_files import shipped_folder
from tests.browser.pages import Tab, chromium, find_chromium
from tests.browser.servers import launched


@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        reason = "Chromium is not on PATH: install it, or set FATIGUELAB_CHROMIUM to its path"
        if os.environ.get("FATIGUELAB_REQUIRE_BROWSER"):
            pytest.fail(reason)
        pytest.skip(reason)
    with chromium() as running:
        yield running


@pytest.fixture
def tab(browser):
    opened = Tab(browser)
    yield opened
    opened.close()


@pytest.fixture(scope="session")
def _lab_server(tmp_path_factory):
    with launched(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture(scope="session")
def _app_server(tmp_path_factory):
    with launched(tmp_path_factory.mktemp("app"), "app") as server:
        yield server


@pytest.fixture
def lab_server(browser, _lab_server):
    """What ``fatiguelab`` starts."""
    yield _lab_server
    _lab_server.stop_kernels()
    # A lesson saved with its outputs would point the next test at widgets that are gone.
    for lesson in shipped_folder("lessons").glob("*.ipynb"):
        shutil.copyfile(lesson, _lab_server.folder / lesson.name)


@pytest.fixture
def app_server(browser, _app_server):
    """What ``fatiguelab app`` starts."""
    yield _app_server
    _app_server.stop_kernels()
