"""From a click on the home page of ``fatiguelab app`` to a drawn chart, beside SciPy's import."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import Row, duration
from fatiguelab.course.catalogue import sittings
from tests.browser.pages import CHART, Tab, chromium
from tests.browser.servers import AS_FOR_A_USER, Server, launched

LABS = ("scatter", "model", "normalising", "crack-fan", "bundle")
LAB_RATIO, LESSON_RATIO = 1.5, 2.0
PAUSE_SECONDS = 6  # on the home page, between one page and the next
REPEATS = 3

_NOTE_FIRST_CHART = f"""new MutationObserver((_, observer) => {{
  if (!document.querySelector('{CHART} path.line[d]')) return;
  observer.disconnect();
  requestAnimationFrame(() => window.drawnAt = Date.now());
}}).observe(document, {{subtree: true, childList: true, attributeFilter: ['d']}})"""


def seconds_to_import() -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", "import scipy.stats"], check=True)
    return time.perf_counter() - began


def take_turns(tab: Tab, server: Server, address: str) -> tuple[float, float]:
    """Seconds for the import and then for the page, so that the machine's load falls on both."""
    tab.page.goto(server.opening_url)
    time.sleep(PAUSE_SECONDS)
    imported = seconds_to_import()
    link = tab.page.locator(f'a[href$="{address}"]').first
    clicked = link.evaluate("link => { setTimeout(() => link.click()); return Date.now(); }")
    tab.page.wait_for_url(f"**{address}", wait_until="commit")
    drawn = tab.page.wait_for_function("window.drawnAt", polling=100).json_value()
    tab.wait_until_live()
    return imported, (drawn - clicked) / 1000


def measure() -> list[Row]:
    pages = [(f"{slug} lab, click to drawn chart", f"/labs/{slug}", LAB_RATIO) for slug in LABS]
    pages += [
        (f"lesson {entry.short_name}, click to its first lab", f"/{entry.filename}", LESSON_RATIO)
        for entry in sittings()
    ]
    imports = []
    with (
        tempfile.TemporaryDirectory() as scratch,
        launched(Path(scratch), "app", environment=AS_FOR_A_USER) as server,
        chromium() as browser,
    ):
        tab = Tab(browser)
        tab.page.add_init_script(_NOTE_FIRST_CHART)
        _, first = take_turns(tab, server, pages[0][1])
        rows = [Row("the first lab, with nothing in the browser's cache", duration(first))]
        for work, address, most in pages:
            turns = [take_turns(tab, server, address) for _ in range(REPEATS)]
            yardstick, seconds = map(statistics.median, zip(*turns, strict=True))
            imports.append(yardstick)
            result = f"{duration(seconds)}, {seconds / yardstick:.2f}× the import"
            rows.append(Row(work, result, f"≤ {most:g}×", seconds <= most * yardstick))
    return [Row('`python -c "import scipy.stats"`', duration(statistics.median(imports))), *rows]
