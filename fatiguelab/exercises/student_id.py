"""The id that seeds a student's figures."""

import unicodedata

from fatiguelab.exercises.errors import AnswerError

GUEST = "guest"
_LONGEST = 100


def normalise_id(text: str) -> str:
    """One spelling of an id, so that " AB123" and "ab123" get the same figures."""
    student = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    if not student:
        raise AnswerError("The student id is empty.")
    if len(student) > _LONGEST:
        raise AnswerError(f"The student id is longer than {_LONGEST} characters.")
    if not student.isprintable():
        raise AnswerError("The student id holds a character that cannot be printed.")
    return student
