"""How each single lab fills the window, at each of its steps with the answer on show.

python -m benchmarks.room [SLUG ...] [--pictures FOLDER] [--dark]
"""

import argparse
import itertools
import tempfile
from pathlib import Path
from typing import Any

from fatiguelab import labs
from tests.browser import room
from tests.browser.pages import Tab, chromium
from tests.browser.servers import launched


def press(tab: Tab, name: str) -> bool:
    button = tab.page.get_by_role("button", name=name, exact=True)
    if possible := bool(button.count() and button.is_enabled()):
        button.dispatch_event("click")
        tab.settle(500)  # bqplot waits 300 ms before it fits a new size
    return possible


def survey(tab: Tab, slug: str, pictures: Path | None) -> bool:
    """Print a row for each size, and return whether the lab has no fault."""
    seen: dict[str, list[dict[str, Any]]] = {}
    for size in reversed(room.SIZES):
        room.resize(tab, size)
        seen[size] = [room.measure(tab)]
        if pictures:
            tab.page.screenshot(path=pictures / f"{slug}-{room.SIZES[size][0]}.png")
    # The steps are taken in the smallest window, where a long answer costs most.
    for step in itertools.count(1):
        press(tab, "Show answer")
        seen["projector"].append(room.measure(tab))
        if pictures:
            tab.page.screenshot(path=pictures / f"{slug}-step-{step}.png")
        if not press(tab, "Next"):
            break
    sound = True
    for size, states in reversed(seen.items()):
        faults = sorted({fault for state in states for fault in room.faults(size, state)})
        first, lowest = states[0], min(state["lowest_plot"] for state in states)
        print(
            f"| {slug} | {size} | {first['filled']:.0%} | {first['plots']:.0%} | {lowest:.0f} "
            f"| {first['ticks']:.0f} | {', '.join(faults)} |",
            flush=True,
        )
        sound &= not faults
    return sound


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("slugs", nargs="*", default=[lab.slug for lab in labs.catalogue()])
    parser.add_argument("--pictures", type=Path, help="keep a screenshot of each size and step")
    parser.add_argument("--dark", action="store_true")
    args = parser.parse_args()
    if args.pictures:
        args.pictures.mkdir(parents=True, exist_ok=True)
    print(
        "| lab | window | lab's height | plots' height | lowest plot (px) | ticks (px) | faults |"
    )
    print("|---" * 7 + "|")
    sound = 0
    with (
        tempfile.TemporaryDirectory() as scratch,
        launched(Path(scratch), "app") as server,
        chromium() as browser,
    ):
        tab = Tab(browser)
        for slug in args.slugs:
            theme = "dark" if args.dark else "light"
            tab.page.goto(server.url(f"fatiguelab/labs/{slug}?theme={theme}"))
            tab.wait_until_live()
            sound += survey(tab, slug, args.pictures)
    print(f"\n{sound} of {len(args.slugs)} labs have no fault.")


if __name__ == "__main__":
    main()
