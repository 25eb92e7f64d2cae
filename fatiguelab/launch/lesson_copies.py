"""The student's own copy of the lessons: made once, upgraded while unedited, never overwritten.

A manifest records a fingerprint of each lesson as it was handed out. A copy that still has that
fingerprint holds none of the student's work, and only such a copy is ever replaced.
"""

import hashlib
import itertools
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from fatiguelab._shipped_files import shipped_folder
from fatiguelab.errors import FatigueLabError
from fatiguelab.storage import HOME_VARIABLE, state_folder, student_folder, write_atomically

MANIFEST_FORMAT = 1


class LessonCopies:
    """The lessons in the student's folder, and the shipped ones that they were copied from."""

    def __init__(self, shipped: Path | None = None) -> None:
        self.folder = student_folder()
        self.shipped = shipped or shipped_folder("lessons")
        self.private_folder = state_folder()
        self._manifest = self.private_folder / "lessons.json"

    def names(self) -> list[str]:
        """The file names of the shipped lessons, in course order."""
        return sorted(path.name for path in self.shipped.glob("[!.]*.ipynb"))

    def find(self, wanted: str) -> str:
        """The file name of a lesson given by its number, its name or its path."""
        stems = [name.removesuffix(".ipynb") for name in self.names()]
        key = Path(wanted).name.lower().removesuffix(".ipynb").zfill(2)
        for stem in stems:
            if key in (stem, *stem.split("-", 1)):
                return f"{stem}.ipynb"
        raise FatigueLabError(f"There is no lesson {wanted!r}: choose from {', '.join(stems)}.")

    def is_edited(self, name: str) -> bool:
        copy = self.folder / name
        unedited = (fingerprint(self.shipped / name), (self._read_manifest() or {}).get(name))
        return copy.exists() and fingerprint(copy) not in unedited

    def update(self) -> list[str]:
        """Copy missing lessons and upgrade unedited ones.

        Returns the lessons that have a new version, but were left alone for their edits.
        """
        held_back = []
        with self._handed_out() as handed_out:
            for name in self.names():
                copy, latest = self.folder / name, fingerprint(self.shipped / name)
                present = fingerprint(copy) if copy.exists() else None
                if present == latest:
                    handed_out[name] = latest
                elif present is None or present == handed_out.get(name):
                    handed_out[name] = self._hand_out(name)
                elif handed_out.get(name) != latest:
                    held_back.append(name)
        return held_back

    def restore(self, name: str) -> Path | None:
        """Put back the shipped lesson. Returns where the edited copy went, if there was one."""
        with self._handed_out() as handed_out:
            copy = self.folder / name
            kept = copy.rename(_unused_name(copy)) if self.is_edited(name) else None
            handed_out[name] = self._hand_out(name)
        return kept

    def _hand_out(self, name: str) -> str:
        write_atomically(self.folder / name, (self.shipped / name).read_bytes())
        return fingerprint(self.shipped / name)

    @contextmanager
    def _handed_out(self) -> Iterator[dict[str, str]]:
        """The manifest's fingerprints, locked against a second launch and saved afterwards."""
        try:
            self.private_folder.mkdir(parents=True, exist_ok=True)
            with FileLock(self.private_folder / "lessons.lock"):
                stored = self._read_manifest()
                handed_out = dict(stored or {})
                yield handed_out
                if stored is not None and handed_out != stored:
                    manifest = {"format": MANIFEST_FORMAT, "lessons": handed_out}
                    write_atomically(self._manifest, json.dumps(manifest, indent=1))
        except OSError as error:
            raise FatigueLabError(
                f"The lessons cannot be written to {self.folder} ({error.strerror}): "
                f"set {HOME_VARIABLE} to a folder you can write to."
            ) from error

    def _read_manifest(self) -> dict[str, str] | None:
        """None for a later version's manifest, which must be neither trusted nor replaced.

        A lost or damaged one reads as empty, so every copy that differs counts as edited.
        """
        try:
            manifest = json.loads(self._manifest.read_bytes())
            return dict(manifest["lessons"]) if manifest["format"] == MANIFEST_FORMAT else None
        except (OSError, ValueError, KeyError, TypeError):
            return {}


def fingerprint(notebook: Path) -> str:
    """A digest of what a person can write in a notebook.

    Running and saving change outputs, counts, ids and metadata, and Shift+Enter on the last cell
    adds an empty one. None of those is an edit.
    """
    try:
        written = [
            [cell["cell_type"], "".join(cell["source"]), cell.get("attachments") or {}]
            for cell in json.loads(notebook.read_bytes())["cells"]
            if "".join(cell["source"]).strip() or cell.get("attachments")
        ]
    except (OSError, ValueError, KeyError, TypeError):
        return "unreadable"  # matches no shipped lesson, so the file is kept
    return hashlib.sha256(json.dumps(written, sort_keys=True).encode()).hexdigest()


def _unused_name(copy: Path) -> Path:
    names = (copy.with_stem(f"{copy.stem}-edited-{number}") for number in itertools.count(1))
    return next(name for name in names if not name.exists())
