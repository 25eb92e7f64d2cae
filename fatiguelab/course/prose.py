"""Computed prose and tables for a notebook."""

import html
import textwrap
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
from IPython.display import HTML, Markdown

from fatiguelab.exercises.figures import Figures, format_number


def say(text: str, **figures: Any) -> Markdown:
    """Markdown in which ``<<name>>`` or ``<<name:.2f>>`` stands for a keyword argument."""
    computed = {name: (lambda _, value=value: value) for name, value in figures.items()}
    return Markdown(Figures(computed, "", "").fill(textwrap.dedent(text).strip()))


def table(rows: Any, caption: str = "", formats: str | Mapping[str, str] = "") -> HTML:
    """A DataFrame, or anything that makes one, as a table. Text is escaped; LaTeX is set.

    ``formats`` is a format such as ".2f" for all the numbers, or one for each of some columns.
    The index is shown unless it is unnamed whole numbers.
    """
    import pandas as pd

    frame = pd.DataFrame(rows)
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        names = [name or "" for name in frame.index.names]
        frame = frame.reset_index(names=names, allow_duplicates=True)
    heads, columns = [], []
    for name, column in frame.items():
        style = formats if isinstance(formats, str) else formats.get(name, "")
        side = "right" if any(map(_is_number, column.dropna())) else "left"
        label = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
        heads.append(_cell("th", label, side))
        texts = ["–" if pd.isna(value) is True else _written(value, style) for value in column]
        columns.append([_cell("td", text, side) for text in texts])
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    title = f'<p style="margin-bottom:0.4em"><b>{html.escape(caption)}</b></p>' if caption else ""
    return HTML(
        f'{title}<table style="margin-left:0;table-layout:auto;font-size:inherit">'
        f"<thead><tr>{''.join(heads)}</tr></thead><tbody>{body}</tbody></table>"
    )


def _cell(tag: str, text: str, side: str) -> str:
    return f'<{tag} style="text-align:{side};max-width:none">{html.escape(text)}</{tag}>'


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _written(value: Any, style: str) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(_written(item, style) for item in value)
    if not _is_number(value):
        return str(value)
    if np.isinf(value):
        return "∞" if value > 0 else "−∞"
    digits = 12 if isinstance(value, Integral) else 4
    return (format(value, style) if style else format_number(value, digits)).replace("-", "−")
