"""The errors of exercises and of stored answers."""

from fatiguelab.errors import FatigueLabError


class ExerciseError(FatigueLabError):
    """An exercise that does not exist, or is wrongly defined."""


class AnswerError(FatigueLabError):
    """An answer that cannot be read, and so is neither right nor wrong; or an unusable id."""


class AnswerFileError(FatigueLabError):
    """A file of answers that cannot be read or written. It is left as it was."""
