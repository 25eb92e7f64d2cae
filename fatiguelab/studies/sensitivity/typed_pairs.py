"""Typed lists of so many at a stress, as plans and block programmes are written."""

import re

from fatiguelab.errors import ParameterError


def counts_at_stresses(text: str, form: str) -> list[tuple[float, float]]:
    """(count, stress) from "10 x 300, 5 x 340". A stress alone counts once.

    ``form`` tells the reader what to write if the text cannot be read.
    """
    if unclear := re.search(r"[\d.]*\d,\d[\d.]*", text):
        raise ParameterError(
            f"{unclear[0]!r} could be one number or two. Leave commas out of numbers, "
            "and put a space after a comma that parts them."
        )
    pairs = []
    for part in filter(str.strip, re.split(r"[,;\n]", text)):
        count, _, stress = re.sub("[X×*]", "x", part).rpartition("x")
        try:
            pairs.append((float(count or 1), float(stress)))
        except ValueError:
            raise ParameterError(f"Cannot read {part.strip()!r}. Write {form}.") from None
    return pairs
