"""Still pictures as inline SVG, which takes the page's ink and so reads in either theme."""

import html
import io
import re
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from fatiguelab.errors import FatigueLabError

_DIAGRAMS = files(__package__).joinpath("diagrams")
_STYLE = f"<style>{_DIAGRAMS.joinpath('style.css').read_text(encoding='utf-8')}</style>"

# The labs' colours. Black and white stand for the page's ink and paper.
_COLORS = ["#2380c4", "#dd6410", "#009e73", "#c468a0", "#b58900", "#8a8f94"]
_THEMED = {"#000000": "currentColor", "#ffffff": "var(--fl-paper)"}
_LOOK: dict[Any, Any] = {
    "svg.fonttype": "none",
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "grid.color": "#8a8f94",
    "grid.alpha": 0.25,
    "lines.linewidth": 2,
}


def diagram_names() -> list[str]:
    return sorted(file.name[:-4] for file in _DIAGRAMS.iterdir() if file.name.endswith(".svg"))


def diagram(name: str) -> str:
    """A drawing as HTML. The file's <desc> is its alternative text."""
    if name not in diagram_names():
        raise FatigueLabError(f"There is no diagram {name!r}, only: {', '.join(diagram_names())}.")
    drawing = _DIAGRAMS.joinpath(f"{name}.svg").read_text(encoding="utf-8")
    description = re.search(r"<desc>(.+?)</desc>", drawing, flags=re.DOTALL)
    alt = html.unescape(" ".join(description[1].split())) if description else name
    return _framed(drawing, alt, "fl-diagram")


def chart(draw: Callable[..., object], alt: str, panels: int = 1, height: float = 3.4) -> str:
    """What ``draw`` puts on its matplotlib axes, one argument for each panel, as HTML."""
    import matplotlib as mpl
    from cycler import cycler
    from matplotlib.figure import Figure

    from fatiguelab.course import log_ticks

    with mpl.rc_context({**_LOOK, "axes.prop_cycle": cycler(color=_COLORS), "svg.hashsalt": alt}):
        figure = Figure(figsize=(7.6, height), layout="constrained")
        draw(*figure.subplots(1, panels, squeeze=False)[0])
        log_ticks.write_plainly(figure)
        drawn = io.StringIO()
        figure.savefig(drawn, format="svg", transparent=True, metadata={"Date": None})
    svg = drawn.getvalue()
    # Matplotlib's own style sheet would apply to the whole page.
    svg = re.sub(r"<(metadata|style)\b.*?</\1>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    for color, themed in _THEMED.items():
        svg = svg.replace(f": {color}", f": {themed}")
    return _framed(svg, alt, "fl-plot")


def _framed(svg: str, alt: str, kind: str) -> str:
    label = f'role="img" aria-label="{html.escape(alt)}"'
    return f'{_STYLE}<div class="fl-picture {kind} tex2jax_ignore" {label}>{svg}</div>'
