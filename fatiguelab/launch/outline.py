"""What a lesson says of itself in its first lines."""

import re
from typing import Any

_HEADING = re.compile(r"^# +(?P<title>.+)\n*(?P<opening>(?:[^#\n].*\n?)*)", re.MULTILINE)


def title_and_summary(notebook: Any) -> tuple[str, str]:
    """The first heading and the paragraph under it, or empty strings."""
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown" and (found := _HEADING.search("".join(cell["source"]))):
            return found["title"], found["opening"]
    return "", ""
