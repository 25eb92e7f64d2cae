"""Words, messages, tables and download links. Whatever they are given is escaped."""

from __future__ import annotations

import base64
import numbers
import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, Literal

import ipywidgets as w

from fatiguelab.widgets.formatting import number
from fatiguelab.widgets.layout import Part, column, inner, show
from fatiguelab.widgets.picture import Drawn
from fatiguelab.widgets.theme import script_tag, style_tag

_OPENINGS = {"note": "", "warning": "<b>Caution.</b> ", "error": "<b>Not possible.</b> "}
_STYLES = {"note": "", "warning": "fl-warning", "error": "fl-error"}


def marked_up(text: str) -> str:
    """Plain text as HTML, in which ``**this**`` is bold."""
    return re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(text))


def styled(item: Any) -> w.VBox:
    """A part with the theme, to be shown outside a lab."""
    return column(
        [inner(w.HTML, "fl-hidden", value=style_tag() + script_tag("hover.js")), item], "fl-lab"
    )


class Html(Part, Drawn):
    """The base of the parts below. It takes no room while it is empty."""

    _sent_last = True

    def __init__(self, kind: type[w.DOMWidget] = w.HTML) -> None:
        self.html = ""
        self.widget = inner(kind, "fl-hidden")

    def clear(self) -> None:
        self._change(html="")

    def _draw(self) -> None:
        if self.html != self.widget.value:
            with self.widget.hold_sync():
                self.widget.value = self.html
                show(self.widget, bool(self.html))


class Text(Html):
    """A sentence or two, in which ``**this**`` is bold."""

    def __init__(self, text: str = "", style: str = "fl-text") -> None:
        super().__init__()
        self._style, self.text = style, ""
        self.set(text)

    def set(self, text: str) -> None:
        self._change(text=text, html=text and f'<p class="{self._style}">{marked_up(text)}</p>')


class Equation(Html):
    """LaTeX, without dollar signs. Typesetting is slow, so do not tie it to a slider."""

    def __init__(self, latex: str = "") -> None:
        super().__init__(w.HTMLMath)
        self.set(latex)

    def set(self, latex: str) -> None:
        # Typeset apart, the clauses of a long equation can go on to a second line.
        clauses = re.split(r"\\q?quad\b", latex)
        if not all(map(_balanced, clauses)):
            clauses = [latex]
        html = "".join(rf"<span>\(\displaystyle {escape(clause)}\)</span>" for clause in clauses)
        self._change(html=latex and f'<div class="fl-equation">{html}</div>')


def _balanced(latex: str) -> bool:
    pairs = (("{", "}"), (r"\left", r"\right"), (r"\begin", r"\end"))
    return all(latex.count(opening) == latex.count(closing) for opening, closing in pairs)


class Messages(Html):
    """Notes or warnings, such as a fit's. All but the first ``most`` are folded away."""

    def __init__(self, kind: Literal["note", "warning", "error"] = "warning", most: int = 1):
        super().__init__()
        self._kind, self._most = kind, most
        self.messages: list[str] = []

    def set(self, messages: str | Iterable[str]) -> None:
        given = [text for text in ([messages] if isinstance(messages, str) else messages) if text]
        lines = [escape(text) for text in given]
        html = _OPENINGS[self._kind] + "<br>".join(lines[: self._most])
        if rest := lines[self._most :]:
            html += f"<details><summary>{len(rest)} more</summary>{'<br>'.join(rest)}</details>"
        html = f'<div class="fl-message {_STYLES[self._kind]}" role="status">{html}</div>'
        self._change(messages=given, html=html if given else "")


class Table(Html):
    """Results in rows. Floats get ``digits`` significant digits. Beyond ``height`` it scrolls."""

    def __init__(
        self, header: Sequence[str] = (), *, caption: str = "", digits: int = 3, height: int = 260
    ) -> None:
        super().__init__()
        self.header, self.caption, self._digits, self._height = header, caption, digits, height
        self.rows: list[Sequence[Any]] = []

    def set(
        self, rows: Any, header: Sequence[str] | None = None, *, picked: int | None = None
    ) -> None:
        """Show rows of cells, or a DataFrame with its index. Row ``picked`` stands out."""
        if hasattr(rows, "itertuples"):
            header = header or [rows.index.name or "", *rows.columns]
            rows = rows.itertuples()
        rows, header = list(rows), self.header if header is None else header
        body = "".join(
            self._row(cells, "td", "fl-picked" if index == picked else "")
            for index, cells in enumerate(rows)
        )
        caption = self.caption and f"<caption>{escape(self.caption)}</caption>"
        html = (
            f'<div class="fl-scroll" style="max-height:calc({self._height} * var(--fl-px))">'
            '<table class="fl-table">'
            f"{caption}<thead>{self._row(header, 'th')}</thead><tbody>{body}</tbody></table></div>"
        )
        self._change(rows=rows, header=header, html=html if rows else "")

    def _row(self, cells: Sequence[Any], tag: str, style: str = "") -> str:
        html = ""
        for index, cell in enumerate(cells):
            text = self._text(cell)
            words = ' class="fl-words"' if index == 0 or (tag == "td" and len(text) > 28) else ""
            html += f"<{tag}{words}>{escape(text)}</{tag}>"
        return f'<tr class="{style}">{html}</tr>'

    def _text(self, cell: Any) -> str:
        if isinstance(cell, numbers.Real) and not isinstance(cell, numbers.Integral):
            return number(float(cell), self._digits)
        return "" if cell is None else str(cell)


class Download(Html):
    """A link that looks like a button and holds its file. It is hidden until `set`."""

    def __init__(self, label: str) -> None:
        super().__init__()
        self.label, self.filename, self.content = label, "", b""

    def set(
        self, filename: str, content: str | bytes, mime: str = "application/octet-stream"
    ) -> None:
        raw = content.encode() if isinstance(content, str) else content
        address = f"data:{escape(mime)};base64,{base64.b64encode(raw).decode()}"
        html = (
            f'<a class="fl-download" download="{escape(filename)}" href="{address}">'
            f"↓ {escape(self.label)}</a>"
        )
        self._change(filename=filename, content=raw, html=html)
