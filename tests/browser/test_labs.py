"""What only a browser can show about the labs' parts."""

import json

import pytest


@pytest.fixture
def open_lab(tab, app_server):
    def opened(source):
        notebook = app_server.write_notebook("lab.ipynb", f"import fatiguelab as fl\n{source}")
        tab.open_in_voila(app_server, notebook)
        return tab.page

    return opened


def shows(page, text):
    page.get_by_text(text).first.wait_for()


def test_fit_drag_type_save_and_load(open_lab, tab, tmp_path):
    page = open_lab("fl.labs.ModelLab()")
    page.get_by_role("button", name="Fit", exact=True).click()
    shows(page, "−99.44")
    tab.settle()
    # A page that rounded the fitted values to the sliders' steps would have ended the fit.
    shows(page, "the maximum")

    box = page.locator("path.dot").first.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 300, y + 2, steps=5)
    page.mouse.up()
    shows(page, "Before your edits")
    assert page.get_by_label("Stress", exact=True).input_value() == "380"
    assert float(page.get_by_label("Cycles", exact=True).input_value()) > 1e6

    page.get_by_role("button", name="Save or load").click()
    with page.expect_download() as download:
        page.get_by_text("Save these settings").click()
    saved = tmp_path / "saved.json"
    download.value.save_as(saved)
    assert len(json.loads(saved.read_text())["controls"]["specimens"]["edits"]) == 1

    scatter = page.get_by_label("σ Scatter")
    scatter.fill("-1")
    scatter.press("Enter")
    shows(page, "must be above zero")
    page.get_by_role("button", name="Reset").click()
    page.get_by_text("Before your edits").wait_for(state="detached")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Load settings").click()
    chooser.value.set_files(saved)
    shows(page, "Before your edits")
    assert tab.problems() == {}


SLOW_LAB = """
import time
class SlowLab(fl.labs.ScatterLab):
    updates = 0
    def update(self):
        time.sleep(0.1)
        self.updates += 1
        self.chart.read(f"count {self.count.value} after {self.updates} updates")
SlowLab()
"""


def test_a_busy_lab_skips_stale_positions_and_ends_on_the_last(open_lab):
    page = open_lab(SLOW_LAB)
    handle = page.locator(".noUi-handle").last
    handle.evaluate("""handle => {
      for (let step = 0; step < 100; step++)
        handle.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'}));
    }""")
    shows(page, "count 300 after")
    assert int(page.locator(".fl-reading").inner_text().split()[3]) <= 4
