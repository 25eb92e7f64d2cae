"""A Jupyter Server extension with the course's own pages."""

import json
from typing import Any

from fatiguelab.launch.lesson_copies import LessonCopies


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    page_config = server.web_app.settings.setdefault("page_config_data", {})
    page_config["fatiguelabLessons"] = json.dumps(LessonCopies().names())
