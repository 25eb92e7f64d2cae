"""How a page with hidden code presents itself: its title, and its light or dark theme."""

import re
from typing import Any

from nbformat import NotebookNode

THEMES = ("light", "dark")
THEME_COOKIE = "fatiguelab-theme"


def chosen_theme(handler: Any) -> str | None:
    """The theme that the address asks for, which is then remembered, or else the last one."""
    asked = handler.get_argument("theme", None)
    if asked in THEMES:
        handler.set_cookie(THEME_COOKIE, asked, expires_days=365, samesite="Lax")
        return str(asked)
    remembered = handler.get_cookie(THEME_COOKIE)
    return remembered if remembered in THEMES else None


def prepare_notebook(handler: Any, notebook: NotebookNode, cwd: str) -> None:
    """Voilà calls this before it runs a notebook. Nothing changed here is saved."""
    # Reading this sets its cookie, without which a closing page may not stop its kernel.
    _ = handler.xsrf_token
    if theme := chosen_theme(handler):
        notebook.metadata["voila"] = {**notebook.metadata.get("voila", {}), "theme": theme}
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    if heading := re.search(r"^# (.+)", prose, flags=re.MULTILINE):
        notebook.metadata.setdefault("title", heading[1])


def use_bundled_mathjax(page_config: dict[str, Any], **context: Any) -> dict[str, Any]:
    """Voilà fetches MathJax from a CDN unless both of these are null."""
    page_config.update(fullMathjaxUrl=None, mathjaxConfig=None)
    return page_config
