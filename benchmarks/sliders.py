"""From a slider's step to the redrawn chart in Chromium, beside a bare bqplot line.

``python -m benchmarks.sliders [SLUG ...]`` measures some labs and prints the table.
"""

import statistics
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import fatiguelab as fl
from benchmarks.timing import Row, duration
from tests.browser.pages import Tab, chromium
from tests.browser.servers import launched

ALLOWED_RATIO = 2
STEPS = 8
MOST_SLIDERS = 2

# This slider opens beyond the longest life, where a step changes nothing.
PREPARATIONS = {"errors": "lab.up_to.value = 3e5"}

_BARE = """
import bqplot as bq, ipywidgets as w, numpy as np
x = np.linspace(0, 1, 100)
scales = {name: bq.LinearScale(min=0, max=1) for name in "xy"}
line, slider = bq.Lines(x=x, y=x / 2, scales=scales), w.IntSlider(50)
slider.observe(lambda change: setattr(line, "y", x * change.new / 100), "value")
w.VBox([slider, bq.Figure(marks=[line], layout={"height": "300px"})]).add_class("bare")
"""

# Milliseconds from the key press to the last change in any chart or its words. Null if none came.
_STEP = """(handle, key) => new Promise(resolve => {
  let last = null;
  const finish = () => { observer.disconnect(); resolve(last); };
  let timer = setTimeout(finish, 600);
  const observer = new MutationObserver(() => {
    last = performance.now() - began;
    clearTimeout(timer);
    timer = setTimeout(finish, 70);
  });
  const changes = {subtree: true, childList: true, attributeFilter: ['d', 'transform', 'href']};
  const lab = handle.closest('.fl-lab, .bare');
  for (const chart of lab.querySelectorAll('.fl-chart, .bqplot.figure'))
    observer.observe(chart, changes);
  const began = performance.now();
  handle.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
})"""


def time_steps(handle: Any, count: int) -> list[float]:
    """Seconds for each of ``count`` steps to and fro. Empty if the slider redraws nothing."""
    at_start = float(handle.get_attribute("aria-valuenow")) == 0
    keys = ("ArrowRight", "ArrowLeft") if at_start else ("ArrowLeft", "ArrowRight")
    handle.scroll_into_view_if_needed()
    times = []
    for index in range(count):
        milliseconds = handle.evaluate(_STEP, keys[index % 2])
        if milliseconds is None:
            break
        times.append(milliseconds / 1000)
    return times


def wait_for_work(lab: Any) -> None:
    """Work that one slider has started must not be charged to the next."""
    for bar in lab.locator(".fl-progress").all():
        bar.wait_for(state="hidden")


def _lab_steps(lab: Any) -> list[float]:
    handles = lab.locator(".noUi-target:not([disabled]) .noUi-handle:visible").all()[:MOST_SLIDERS]
    times = []
    for handle in handles:
        times += time_steps(handle, STEPS // len(handles))
        wait_for_work(lab)
    return times


def measure(slugs: Sequence[str] = ()) -> list[Row]:
    labs = {entry.slug: f"{entry.name}()" for entry in fl.labs.catalogue()}
    labs["model, random-limit"] = "ModelLab(model='random-limit')"
    labs = {name: call for name, call in labs.items() if not slugs or name.split(",")[0] in slugs}
    cells = [
        f"import fatiguelab as fl\nlab = fl.labs.{call}\n{PREPARATIONS.get(name, '')}\nlab.wait()"
        for name, call in labs.items()
    ]

    with (
        tempfile.TemporaryDirectory() as scratch,
        launched(Path(scratch), "app") as server,
        chromium() as browser,
    ):
        tab = Tab(browser)
        tab.open_in_voila(server, server.write_notebook("sliders.ipynb", _BARE, *cells))
        bare_times, times = [], {}
        for name, lab in zip(labs, tab.page.locator(".fl-lab").all(), strict=True):
            # Taking turns lets a change in the machine's load fall on both alike.
            bare_times += time_steps(tab.page.locator(".bare .noUi-handle"), 2)
            times[name] = _lab_steps(lab)

    bare = statistics.median(bare_times)
    rows = [Row("Slider step to redrawn curve: bare bqplot line", duration(bare))]
    for name, steps in times.items():
        if not steps:
            rows.append(Row(f"Slider step: {name} lab", "no slider redraws a chart as it opens"))
            continue
        ratio = statistics.median(steps) / bare
        result = f"{duration(ratio * bare)}, {ratio:.2f}× the bare line"
        rows.append(
            Row(f"Slider step: {name} lab", result, f"≤ {ALLOWED_RATIO}×", ratio <= ALLOWED_RATIO)
        )
    return rows


if __name__ == "__main__":
    for row in measure(sys.argv[1:]):
        print(f"{row.work}: {row.result}")
