"""What the launchers add to the front ends: the home page, single labs and live lessons."""

import json

from playwright.sync_api import expect

from fatiguelab import labs
from fatiguelab.course.catalogue import lessons
from fatiguelab.launch.lesson_copies import fingerprint
from tests.browser import room
from tests.browser.pages import CHART, Tab
from tests.browser.servers import PATIENCE_SECONDS

expect.set_options(timeout=1000 * PATIENCE_SECONDS)


def kernels_left(tab, server):
    for _ in range(10 * PATIENCE_SECONDS):
        if not (kernels := json.loads(server.text("api/kernels"))):
            break
        tab.page.wait_for_timeout(100)
    return kernels


def test_the_home_page_leads_to_every_lesson_and_lab(tab, app_server):
    tab.page.goto(app_server.opening_url)
    links = tab.page.get_by_role("link").evaluate_all("links => links.map(a => a.pathname)")
    to_lessons = {f"/voila/render/{lesson.filename}" for lesson in lessons()}
    to_labs = {f"/fatiguelab/labs/{lab.slug}" for lab in labs.catalogue()}
    assert to_lessons <= set(links)
    assert {link for link in links if "/labs/" in link} == to_labs
    assert app_server.token not in tab.page.url
    assert tab.problems() == {}


def test_a_single_lab_fills_the_window_in_the_systems_theme_and_frees_its_kernel(
    browser, app_server
):
    tab = Tab(browser, color_scheme="dark")
    tab.page.goto(app_server.opening_url)
    tab.page.locator(".labs a").first.click()
    tab.wait_until_live()
    assert tab.page.locator(CHART).count() > 0
    assert tab.page.locator("body").get_attribute("data-jp-theme-light") == "false"
    assert tab.problems() == {}
    assert len(json.loads(app_server.text("api/kernels"))) == 1
    for size in room.SIZES:
        room.resize(tab, size)
        assert room.faults(size, room.measure(tab)) == [], size

    tab.page.get_by_role("link", name="All lessons and labs").click()
    tab.page.get_by_role("button", name="Light theme").click()
    tab.page.reload()
    assert tab.page.locator("html").get_attribute("data-theme") == "light"
    assert kernels_left(tab, app_server) == []
    tab.close()


def test_the_home_page_restores_an_edited_lesson(tab, app_server):
    lesson = lessons()[1]
    app_server.write_notebook(lesson.filename, "my_notes = 1")
    tab.page.goto(app_server.opening_url)
    tab.page.get_by_role("button", name="restore the original").click()

    kept = app_server.folder / f"{lesson.path.stem}-edited-1.ipynb"
    expect(tab.page.get_by_role("status")).to_contain_text(kept.name)
    assert "my_notes" in kept.read_text()
    assert (app_server.folder / lesson.filename).read_bytes() == lesson.path.read_bytes()


def test_a_lesson_run_and_saved_in_jupyterlab_is_still_unedited(tab, lab_server):
    start = lessons()[0]
    tab.open_in_jupyterlab(lab_server, start.filename)
    with tab.page.expect_response(lambda r: r.request.method == "PUT" and "contents" in r.url):
        tab.page.keyboard.press("ControlOrMeta+s")
    copy = lab_server.folder / start.filename
    assert "widget-view" in copy.read_text("utf-8")
    assert fingerprint(copy) == fingerprint(start.path)

    # The saved outputs belong to a kernel that is gone by the next launch.
    tab.page.goto("about:blank")
    lab_server.stop_kernels()
    tab.open_in_jupyterlab(lab_server, start.filename)
    expect(tab.page.locator(".jupyter-button:visible").first).to_be_visible()
    tab.wait_until_live()
    assert tab.error_outputs() == []


def test_jupyterlab_runs_no_notebook_but_the_lessons(tab, lab_server):
    notebook = lab_server.write_notebook("downloaded.ipynb", "open('it-ran', 'w').close()")
    tab.page.goto(lab_server.url(f"lab/tree/{notebook}?reset"))
    tab.wait_for_kernel()
    tab.settle(quiet_ms=2000)
    assert not (lab_server.folder / "it-ran").exists()


def test_leaving_a_lesson_that_is_still_running_prints_no_error(tab, app_server):
    log = app_server.folder.parent / "server.log"
    before = log.read_text()
    tab.page.goto(app_server.url("voila/render/05-weibull-field.ipynb"))
    tab.page.locator(".fl-diagram").first.wait_for()
    tab.page.goto(app_server.url("fatiguelab/"))
    assert kernels_left(tab, app_server) == []
    tab.page.wait_for_timeout(1500)  # a dead kernel is noticed within a second
    assert log.read_text() == before
