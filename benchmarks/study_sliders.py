"""Has any slider become slower? Each is timed in turns with the same one in another checkout.

python -m benchmarks.study_sliders FOLDER [SLUG ...]
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from benchmarks.__main__ import ONE_THREAD
from benchmarks.sliders import PREPARATIONS, time_steps, wait_for_work
from fatiguelab import labs
from tests.browser.pages import Tab, chromium
from tests.browser.servers import launched

# Among so many sliders some look slower by chance, so those are timed afresh and for longer.
FIRST_TURNS, FURTHER_TURNS = 4, 15
LEVEL = 0.01

_SLUGS = "import fatiguelab as fl; print(*(entry.slug for entry in fl.labs.catalogue()))"
# A slider is known by the name under which it is saved, since its label may have changed.
_CELL = """
import fatiguelab as fl
from fatiguelab.widgets import Control, Slider
lab = fl.labs.{name}()
{preparation}
for name, part in vars(lab).items():
    inside = getattr(part, "controls", vars(part)) if isinstance(part, Control) else dict()
    for key, control in [(name, part), *inside.items()]:
        if isinstance(control, Slider):
            control.handle.add_class("slider--" + key)
lab.wait()
"""
_SLIDERS = """() => [...document.querySelectorAll('[class*="slider--"]')]
  .filter(slider => slider.checkVisibility() && !slider.querySelector('[disabled]'))
  .map(slider => slider.className.match(/slider--(\\S+)/)[1])"""


def take_turns(tabs: Sequence[Tab], slider: str, turns: int) -> Any:
    """Milliseconds for a step, a row for each turn and a column for each tab.

    None if the slider redraws no chart in one of them.
    """
    times = np.empty((turns, len(tabs)))
    for turn, column in np.ndindex(times.shape):
        page = tabs[column].page
        steps = time_steps(page.locator(f".slider--{slider} .noUi-handle").first, 2)
        wait_for_work(page)
        if len(steps) < 2:
            return None
        times[turn, column] = 1000 * np.mean(steps)
    return times


def compare(tabs: Sequence[Tab], slider: str) -> tuple[float, float, bool] | None:
    """The median step there and here, and whether it is slower here beyond chance."""
    times = take_turns(tabs, slider, 1 + FIRST_TURNS)
    if times is None:
        return None
    there, here = np.median(times[1:], axis=0)
    if here <= there or (times := take_turns(tabs, slider, FURTHER_TURNS)) is None:
        return there, here, False
    there, here = np.median(times, axis=0)
    return there, here, stats.wilcoxon(*times.T, alternative="less").pvalue < LEVEL


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the other checkout")
    parser.add_argument("slugs", nargs="*")
    args = parser.parse_args()
    listing = subprocess.check_output([sys.executable, "-c", _SLUGS], cwd=args.folder, text=True)
    entries = [lab for lab in labs.catalogue() if lab.slug in (args.slugs or listing.split())]
    print("| lab | slider | there (ms) | here (ms) | |\n" + "|---" * 5 + "|")
    results = []
    with ExitStack() as stack:
        servers = []
        for folder in (args.folder.resolve(), Path(__file__).parents[1]):
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            environment = {**ONE_THREAD, "PYTHONPATH": str(folder)}
            servers.append(stack.enter_context(launched(scratch, "app", environment=environment)))
        browser = stack.enter_context(chromium())
        tabs = [Tab(browser) for _ in servers]
        for lab in entries:
            cell = _CELL.format(name=lab.name, preparation=PREPARATIONS.get(lab.slug, ""))
            for tab, server in zip(tabs, servers, strict=True):
                server.stop_kernels()
                tab.open_in_voila(server, server.write_notebook("sliders.ipynb", cell))
            theirs, ours = (tab.page.evaluate(_SLIDERS) for tab in tabs)
            for slider in (name for name in theirs if name in ours):
                if result := compare(tabs, slider):
                    results.append(result)
                    there, here, slower = result
                    verdict = "**slower**" if slower else ""
                    row = f"| {lab.slug} | {slider} | {there:.0f} | {here:.0f} | {verdict} |"
                    print(row, flush=True)
    there, here, slower = np.transpose(results)
    print(
        f"\n{len(results)} sliders: median {np.median(there):.0f} ms there and "
        f"{np.median(here):.0f} ms here, {slower.sum():.0f} slower, "
        f"greatest ratio {max(here / there):.2f}."
    )


if __name__ == "__main__":
    main()
