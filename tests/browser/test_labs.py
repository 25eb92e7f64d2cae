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
    hovered = page.locator(".fl-tip").inner_text()
    assert "380 MPa" in hovered
    assert "cycles" in hovered
    page.mouse.down()
    page.mouse.move(x + 300, y + 2, steps=5)
    page.mouse.up()
    shows(page, "Before your edits")
    assert page.get_by_role("textbox", name="Stress", exact=True).input_value() == "380"
    assert float(page.get_by_label("Cycles", exact=True).input_value()) > 1e6

    page.get_by_role("button", name="Save or load").click()
    with page.expect_download() as download:
        page.get_by_text("Save these settings").click()
    saved = tmp_path / "saved.json"
    download.value.save_as(saved)
    assert len(json.loads(saved.read_text())["controls"]["specimens"]["edits"]) == 1

    scatter = page.get_by_role("textbox", name="σ Scatter")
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


def test_a_slider_whose_track_grows_does_not_move_by_itself(open_lab, tab):
    page = open_lab('fl.labs.ModelLab("laminate", "strohmeyer", fitted=True)')
    for title, loglik in (("Kohout–Věchet", "−93.16"), ("Castillo", "−85.82")):
        page.get_by_label("Model", exact=True).select_option(label=title)
        tab.settle()
        shows(page, f"{loglik}, the maximum")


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


MAP_LAB = """
from fatiguelab.widgets import Axis, Chart, Choice
class MapLab(fl.labs.Lab):
    title = question = "Map"
    def __init__(self):
        self.top = Choice("Top", [1, 7, 30, 90])
        self.chart = Chart()
        self.cells = self.chart.heat_map()
        super().__init__([self.chart], [self.top])
    def update(self):
        top = self.top.value
        self.chart.set_axes(*[Axis("", 0, top, ticks={0: "none", top**0.5 / 2: f"t{top}"})] * 2)
        self.cells.set([0, top], [0, top], [[1, float("nan")]] * 2, 0, 1)
MapLab()
"""

CELL_COLORS = """async cells => {
  const image = new Image();
  image.src = cells.getAttribute('href');
  await image.decode();
  const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
  canvas.drawImage(image, 0, 0);
  return [9, image.width - 9].map(x => [...canvas.getImageData(x, 9, 1, 1).data]);
}"""


def test_new_axes_keep_their_labels_and_an_unknown_cell_is_blank(open_lab, tab):
    page = open_lab(MAP_LAB)
    for top in ("7", "30", "90", "1"):
        page.get_by_label("Top").select_option(top)
        page.locator(".tick text", has_text=f"t{top}").first.wait_for()
        tab.settle(400)
        assert sorted(page.locator(".tick text").all_text_contents()) == sorted(
            ["none", f"t{top}"] * 2
        )
    known, unknown = page.locator("image.heatmap").evaluate(CELL_COLORS)
    assert (known, unknown[3]) == ([253, 231, 37, 255], 0)


def test_a_label_stands_at_its_place_on_the_plot(open_lab):
    page = open_lab(
        "from fatiguelab.widgets import Axis, Chart\n"
        "chart = Chart(Axis('Across', 0, 10), Axis('Up', 0, 4), title='A title')\n"
        "chart.line().set([0, 8], [0, 1])\n"
        "chart.labels(align='middle', offset=(0, 0)).set([8], [1], ['end'])\n"
        "chart.read('A reading.')\n"
        "chart"
    )
    line = page.locator("path.line").evaluate("path => path.getBoundingClientRect().toJSON()")
    word = page.locator(".fl-labels text").bounding_box()
    centre = (word["x"] + word["width"] / 2, word["y"] + word["height"] / 2)
    assert centre == pytest.approx((line["right"], line["top"]), abs=2)


def test_symbols_are_painted_and_sliders_are_named(open_lab, tab):
    page = open_lab("fl.labs.StaircaseLab()")
    page.get_by_role("slider", name="Specimens tested").wait_for()
    chart = page.locator(".bqplot.figure").first
    with_symbols = chart.screenshot()
    assert chart.screenshot() == with_symbols
    assert chart.screenshot(style="path.line { marker: none !important }") != with_symbols
    assert tab.problems() == {}
