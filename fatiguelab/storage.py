"""Where a student's work is kept, and how to write it so that a crash cannot damage it."""

import os
import uuid
from pathlib import Path
from urllib.parse import quote

__all__ = ["HOME_VARIABLE", "hub_user", "state_folder", "student_folder", "write_atomically"]

HOME_VARIABLE = "FATIGUELAB_HOME"


def hub_user() -> str:
    """The user's name on a JupyterHub, and "" anywhere else."""
    return os.environ.get("JUPYTERHUB_USER", "")


def student_folder() -> Path:
    """The folder for the student's copy of the lessons. It may not exist yet.

    It is $FATIGUELAB_HOME, or ~/fatiguelab-course. On a JupyterHub each user has a folder
    inside that one, because a hub may give all its users one account or one setting.
    """
    chosen = os.environ.get(HOME_VARIABLE)
    folder = Path(chosen).expanduser().absolute() if chosen else Path.home() / "fatiguelab-course"
    own = f"user-{quote(hub_user(), safe='')}"
    # A launcher may already have passed the user's own folder on to the kernel.
    return folder / own if hub_user() and folder.name != own else folder


def state_folder() -> Path:
    """The folder for what the course stores by itself, such as answers. It may not exist yet."""
    return student_folder() / ".fatiguelab"


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write a whole file or none of it, making its folder if need be. Text is UTF-8."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
