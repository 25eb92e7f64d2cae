"""Markdown with LaTeX as HTML for a widget, and the style of the course's own widgets."""

import html
import re
import textwrap
from importlib.resources import files

import mistune

_CODE_OR_MATHS = re.compile(r"(```.*?```|`[^`\n]*`)|\$\$.+?\$\$|\$[^$]+?\$", flags=re.DOTALL)
_markdown = mistune.create_markdown(escape=True, plugins=["table"])

STYLE = f"<style>{files(__package__).joinpath('course.css').read_text(encoding='utf-8')}</style>"


def to_html(markdown: str) -> str:
    """Raw HTML is escaped, and LaTeX passes through untouched for MathJax to set."""
    formulas: list[str] = []

    def hide(match: re.Match[str]) -> str:
        if match[1]:
            return match[1]
        formulas.append(html.escape(match[0], quote=False))
        return f"\ue000{len(formulas) - 1}\ue001"

    rendered = str(_markdown(_CODE_OR_MATHS.sub(hide, textwrap.dedent(markdown).strip())))
    return re.sub("\ue000(\\d+)\ue001", lambda match: formulas[int(match[1])], rendered)


def note(tone: str, body: str) -> str:
    """A box around some HTML. The tone is "right", "wrong", "problem" or "plain"."""
    return f'<div class="fl-note fl-note-{tone}" role="status">{body}</div>'


def problem(message: object) -> str:
    """A box around plain text that says what went wrong."""
    return note("problem", f'<p class="tex2jax_ignore">{html.escape(str(message))}</p>')
