"""A student's answers, and the file format in which they are both kept and handed in."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from fatiguelab.exercises.errors import AnswerError, AnswerFileError
from fatiguelab.exercises.student_id import normalise_id

FORMAT = "fatiguelab-answers"
VERSION = 1
_LARGEST_FILE = 20_000_000


class DamagedFileError(AnswerFileError):
    """A file that no version of the course would have written."""


@dataclass(frozen=True)
class Attempt:
    """One checked answer. ``student`` is the id that its figures were drawn for."""

    answer: str
    student: str
    correct: bool
    mistake: str | None = None


@dataclass
class Record:
    """The work on one exercise. ``draft`` is what has been entered since the last check."""

    first: Attempt | None = None
    last: Attempt | None = None
    attempts: int = 0
    hints: int = 0
    solution_shown: bool = False
    draft: str | None = None

    def add(self, attempt: Attempt) -> None:
        if attempt != self.last:
            self.attempts += 1
        self.first, self.last, self.draft = self.first or attempt, attempt, None


@dataclass
class AnswerSheet:
    """Records by exercise id. ``student`` is None until the student gives an id."""

    student: str | None = None
    records: dict[str, Record] = field(default_factory=dict)

    @property
    def checked(self) -> int:
        """How many exercises and predictions have a checked answer."""
        return sum(record.last is not None for record in self.records.values())

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION, **asdict(self)}, indent=1) + "\n"

    @classmethod
    def read(cls, path: Path) -> AnswerSheet:
        try:
            if path.stat().st_size > _LARGEST_FILE:
                raise DamagedFileError(f"{path} is too large to be a file of answers.")
            content = json.loads(path.read_bytes())
        except OSError as error:
            raise AnswerFileError(f"{path} cannot be read: {error.strerror}.") from None
        except DamagedFileError:
            raise
        except (ValueError, RecursionError):
            raise DamagedFileError(f"{path} is damaged: it is not complete JSON.") from None
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise DamagedFileError(f"{path} is not a file of fatiguelab answers.")
        version = content.get("version")
        if isinstance(version, int) and version > VERSION:
            raise AnswerFileError(
                f"{path} comes from a newer fatiguelab (format {version}). Upgrade to read it."
            )
        try:
            return _sheet(content)
        except (TypeError, AnswerError) as error:
            raise DamagedFileError(f"{path} is damaged. {error}") from None


def _entry(content: Any, name: str, kind: Any) -> Any:
    if not isinstance(content, dict) or not isinstance(content.get(name), kind):
        raise TypeError(f"The entry {name!r} is missing or of the wrong kind.")
    return content.get(name)


def _sheet(content: dict[str, Any]) -> AnswerSheet:
    _entry(content, "version", int)
    student = _entry(content, "student", str | None)
    records = {key: _record(item) for key, item in _entry(content, "records", dict).items()}
    return AnswerSheet(None if student is None else normalise_id(student), records)


def _record(content: Any) -> Record:
    return Record(
        first=_attempt(_entry(content, "first", dict | None)),
        last=_attempt(_entry(content, "last", dict | None)),
        attempts=_entry(content, "attempts", int),
        hints=_entry(content, "hints", int),
        solution_shown=_entry(content, "solution_shown", bool),
        draft=_entry(content, "draft", str | None),
    )


def _attempt(content: Any) -> Attempt | None:
    if content is None:
        return None
    return Attempt(
        answer=_entry(content, "answer", str),
        student=normalise_id(_entry(content, "student", str)),
        correct=_entry(content, "correct", bool),
        mistake=_entry(content, "mistake", str | None),
    )
