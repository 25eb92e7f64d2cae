"""One look for every lab. Each colour keeps a contrast of 3 to 1 on white and on near-black."""

from functools import cache
from html import escape
from importlib.resources import files
from typing import Literal, TypeAlias

# Okabe and Ito's colour-blind-safe hues, moved to a middle lightness.
BLUE = "#2380c4"
ORANGE = "#dd6410"
GREEN = "#009e73"
PURPLE = "#c468a0"
GOLD = "#b58900"
GREY = "#8a8f94"
INK = "var(--fl-ink)"  # the page's text colour, for the one mark that matters most

Dash: TypeAlias = Literal["solid", "dashed", "dotted", "dash_dotted"]
Shape: TypeAlias = Literal["circle", "square", "diamond", "triangle-up", "triangle-down", "cross"]

COLORS = (BLUE, ORANGE, GREEN, PURPLE, GOLD, GREY)
DASHES: tuple[Dash, ...] = ("solid", "dashed", "dotted", "dash_dotted")
SHAPES: tuple[Shape, ...] = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross")

# Viridis, which also reads in grey.
HEAT = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")

# Charts divide a lab's height in shares, one for each so many pixels of their nominal height.
SHARE_PIXELS, MOST_SHARES = 40, 16
_LINE_WIDTHS = (
    1,
    1.2,
    1.3,
    1.4,
    1.5,
    1.8,
    2,
    2.2,
    2.5,
    3,
    3.5,
    4,
    4.5,
    5,
    6,
    7,
    8,
    9,
    11,
    13,
    14,
    15,
)


def script_tag(filename: str, arguments: str = "", *, package: str = __package__) -> str:
    """Calls the function in a file. A script put into a page is idle; an image's handler runs.

    It may run before its widget has a parent, so it should listen on the document.
    """
    call = f"({files(package).joinpath(filename).read_text('utf-8')})({arguments})"
    image = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'/>"
    return f'<img hidden alt="" src="{escape(image)}" onload="{escape(call)}">'


@cache
def style_tag() -> str:
    """The style sheet. Every lab carries it, so it needs no set-up cell and no server."""
    rules = [files(__package__).joinpath("theme.css").read_text("utf-8")]
    rules += [f".fl-share-{n} {{ --fl-share: {n}; }}" for n in range(1, MOST_SHARES + 1)]
    # bqplot writes a line's width in pixels, and lines must thicken as the type grows.
    rules += [
        f'.fl-chart path.line:is([style*="stroke-width: {n};"], [style*="stroke-width: {n}px"])'
        f" {{ stroke-width: calc({n} * var(--fl-px)) !important; }}"
        for n in _LINE_WIDTHS
    ]
    return f"<style>{' '.join(rules)}</style>"
