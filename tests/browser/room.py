"""How a single lab uses the window. The benchmark of all labs uses this too."""

SIZES = {"projector": (1280, 720), "full HD": (1920, 1080), "tablet": (820, 1180)}

_MEASURE = """() => {
  const box = selector => document.querySelector(selector)?.getBoundingClientRect();
  const shown = query => [...document.querySelectorAll(query)].filter(e => e.checkVisibility());
  const pages = [document.documentElement, document.querySelector('#rendered_cells')];
  const beyond = (elements, side) =>
    Math.max(0, ...elements.map(e => e[`scroll${side}`] - e[`client${side}`]));
  const plots = shown('.bqplot.figure').map(e => e.getBoundingClientRect());
  const top = Math.min(...plots.map(p => p.top));
  const side = shown('.fl-side');
  // A line of type is taller than its letters, so boxes may share a third of their height.
  const words = shown('.bqplot text, .fl-labels text').filter(e => e.textContent.trim())
    .map(e => [e.textContent, e.getBoundingClientRect()]);
  const cross = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > Math.min(a.height, b.height) / 3;
  return {
    filled: box('.fl-lab').height / innerHeight,
    plots: (Math.max(...plots.map(p => p.bottom)) - top) / innerHeight,
    lowest_plot: Math.min(...plots.map(p => p.height)),
    ticks: Math.min(...shown('.tick text').map(e => parseFloat(getComputedStyle(e).fontSize))),
    down: beyond(pages, 'Height'),
    sideways: beyond([...pages, ...shown('.fl-lab')], 'Width'),
    overprinted: words.flatMap(([one, a], index) => words.slice(0, index)
      .filter(([, b]) => cross(a, b)).map(([other]) => `“${one}” on “${other}”`)),
    controls_down: beyond(side, 'Height'),
    controls_under: !side.length || box('.fl-side').top >= box('.fl-main').bottom,
  };
}"""


def resize(tab, size):
    width, height = SIZES[size]
    tab.page.set_viewport_size({"width": width, "height": height})
    tab.settle(500)


def measure(tab):
    """Shares of the window's height, sizes in pixels, and how many pixels must be scrolled."""
    return tab.page.evaluate(_MEASURE)


def faults(size, room):
    """What falls short at this size, in words."""
    checks = {"scrolls sideways": room["sideways"] > 1}
    if size == "tablet":
        checks["controls beside the chart"] = not room["controls_under"]
    else:
        checks["fills under 80%"] = room["filled"] < 0.8
        checks["scrolls"] = room["down"] > 1
        checks["controls scroll"] = room["controls_down"] > 1
        checks["small type"] = room["ticks"] < (17.99 if size == "full HD" else 14)
    return [fault for fault, found in checks.items() if found] + room["overprinted"]
