"""Match cells against word lists, whatever their case, accents and punctuation."""

import re
import unicodedata
from functools import cached_property, lru_cache

_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_LOOK_ALIKES = _INVISIBLE | str.maketrans("−–‐’∆łı", "---'Δli")
_LOOK_ALIKES |= str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹٫", "01234567890123456789.")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{3})(?=[A-Z])")
_LETTER = "[a-zα-ωа-я]"
_FIRST_UNSPACED_SCRIPT = "\u1100"


def plain(text: str) -> str:
    """Full-width and typographic characters as ordinary ones. 10⁷ becomes 10^7, never 107."""
    if text.isascii():
        return text
    raised = _SUPERSCRIPTS.sub(r"^\g<0>", text)
    return unicodedata.normalize("NFKC", raised).translate(_LOOK_ALIKES).strip()


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower case, without accents, and with one space between words."""
    spaced = _CAMEL_CASE.sub(" ", plain(text[:300])).replace("_", " ").casefold()
    letters = unicodedata.normalize("NFD", spaced)
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


class Words:
    """Words apart by spaces: ``stem*`` and ``*stem`` run on, and ``-`` is an optional gap.

    Chinese, Japanese and Korean words match anywhere.
    """

    def __init__(self, words: str) -> None:
        self._words = words.split()

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        groups: dict[tuple[bool, bool], list[str]] = {}
        for word in sorted(map(folded, self._words), key=len, reverse=True):
            unspaced = word[0] >= _FIRST_UNSPACED_SCRIPT
            ends = (unspaced or word.startswith("*"), unspaced or word.endswith("*"))
            body = "[ .-]?".join(map(re.escape, word.strip("*").split("-")))
            groups.setdefault(ends, []).append(body)
        return re.compile(
            "|".join(
                ("" if open_start else f"(?<!{_LETTER})")
                + f"(?:{'|'.join(bodies)})"
                + ("" if open_end else f"(?!{_LETTER})")
                for (open_start, open_end), bodies in groups.items()
            )
        )

    def occur_in(self, text: str) -> bool:
        return self.pattern.search(folded(text)) is not None

    def match_all_of(self, text: str) -> bool:
        return self.pattern.fullmatch(folded(text).strip(" .:!")) is not None

    def removed_from(self, text: str) -> str:
        return self.pattern.sub(" ", folded(text))

    def precede(self, others: "Words", text: str) -> bool:
        """Whether one of these comes before the first of ``others``, in the same clause."""
        found = others.pattern.search(folded(text))
        if found is None:
            return False
        clause = re.split("[,;:(.]", found.string[: found.start()])[-1]
        return self.occur_in(clause)
