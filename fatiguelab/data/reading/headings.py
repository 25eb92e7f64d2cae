"""What a column's name says: its role, its unit and the scale of its numbers."""

import re
from functools import lru_cache
from typing import Literal

from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.words import Words, folded, plain

Role = Literal["stress", "cycles", "outcome", "remark", "count", "label", "group", "other", ""]
Scale = float | str  # a factor, "log10" or "ln"

_STRESS_UNITS = {
    "MPa": "mpa|мпа|兆帕",
    "GPa": "gpa",
    "kPa": "kpa",
    "Pa": "pa",
    "N/mm²": r"n ?/ ?mm\^?2|n[ ·.]?mm\^?-2|н/мм\^?2",
    "kgf/mm²": r"k(?:gf?|p) ?/ ?mm\^?2",
    "ksi": "ksi|kpsi",
    "psi": "psi",
}
_LOAD_UNITS = {"kN": "kn|кн", "N·m": "n[ ·]?m", "lbf": "lbf?", "kip": "kips?"}
_UNITS = {
    unit: re.compile(f"(?<![a-zа-я])(?:{spelling})(?![a-zа-я])")
    for unit, spelling in (_STRESS_UNITS | _LOAD_UNITS).items()
}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LOG10 = Words("log lg logn lognf lgn lgnf logs lgs logarithm*")
_LN = Words("ln lnn lnnf lns log-e natural-log*")
_POWER = re.compile(
    r"(?<![\d.])(?:10 ?(?:\^|\*\*|e) ?|1?e)[(+-]*0?(\d)(?!\d)|[x×*·/(\[] ?10([3-6])\b"
)
_ZEROS = re.compile(r"(?<![\d.,])1((?:[ ,.']?000)+|0000)(?![\d])")
_ABOUT_THE_LIMIT = re.compile(r"[=<>≥≤@]|\b(?:at|bei|to|bis) \d")
_CODE_LEGEND = re.compile(r"(?<![\w.])(\w)\s*[=:]\s*([^\d=:,;/()\[\]]+)")


def unit_in(text: str) -> str:
    """A unit of stress or load named in the text, in its usual spelling."""
    return next((unit for unit, pattern in _UNITS.items() if pattern.search(folded(text))), "")


def is_unit(text: str) -> bool:
    bare = folded(text).strip("()[] ")
    return any(pattern.fullmatch(bare) for pattern in _UNITS.values())


def stress_unit(name: str) -> str:
    """The unit in a stress column's name: a known one, or whatever is in its last brackets."""
    bracketed = (_BRACKETED.findall(name) or [""])[-1].strip()
    unit = unit_in(name)
    if unit:
        return bracketed if unit_in(bracketed) and re.match(r"[x×]? ?10", bracketed) else unit
    if (
        "=" in bracketed
        or bracketed == "-"
        or measure_in(bracketed)
        or known.STRESS_SYMBOL.match_all_of(bracketed)
        or known.STRESS.occur_in(bracketed)
    ):
        return ""
    return "" if scale_in(name, multiples=False) else bracketed


def measure_in(name: str) -> str | None:
    found = [measure for measure, words in known.MEASURES.items() if words.occur_in(name)]
    return found[0] if found else None


def is_load(name: str) -> bool:
    """Whether a column holds a force or a level rather than a stress."""
    unit = unit_in(name)
    if unit:
        return unit in _LOAD_UNITS
    return known.LOAD.occur_in(name) and not known.STRESS.occur_in(name)


@lru_cache(maxsize=4096)
def role_of(name: str) -> Role:
    """The role that a name suggests. Brackets count only where the rest says nothing."""
    outside = re.split(r"[(\[]|,? R ?=", plain(name))[0]
    role = _role(outside)
    if role in ("", "label") and unit_in(name):
        return "stress"
    if role == "other" and known.TIME.occur_in(outside) and _role(name) == "cycles":
        return "cycles"  # reliability programs call any life a time: "Time failed (cycles)"
    return role or _role(name)


def _role(name: str) -> Role:
    if known.CYCLES.occur_in(name) and not unit_in(name):
        return "other" if re.search(r"\bper\b|/ ?(s|min)\b", folded(name)) else "cycles"
    if known.OTHER_QUANTITY.occur_in(name):
        return "other"
    if known.GROUP.occur_in(name) and not unit_in(name) and measure_in(name) is None:
        return "outcome" if known.RUNOUT.occur_in(name) else "group"
    if known.STRESS.occur_in(name) or known.LOAD.occur_in(name) or unit_in(name):
        return "remark" if known.REMARK.occur_in(name) and not unit_in(name) else "stress"
    if known.COUNT.occur_in(name):
        return "count"
    if known.LABEL.match_all_of(name):
        return "label"
    if known.REMARK.occur_in(name):
        return "remark"
    if known.CYCLES_SYMBOL.occur_in(name) and not known.LABEL.occur_in(name):
        return "outcome" if re.search(r"\by ?/ ?n\b|\bj ?/ ?n\b", folded(name)) else "cycles"
    if known.OUTCOME.occur_in(name) or known.says_runout(name) is not None:
        return "outcome"
    if known.STRESS_SYMBOL.occur_in(name) or measure_in(name):
        return "stress"
    return "label" if known.LABEL.occur_in(name) else ""


def scale_in(name: str, multiples: bool = True) -> Scale | None:
    """The scale that a name declares. "N × 10⁻³" and "N (10³)" both mean thousands."""
    if _LN.occur_in(name):
        return "ln"
    if _LOG10.occur_in(name):
        return "log10"
    if not multiples:
        return None
    factor = multiple_in(name)
    return (factor or 1.0) / 2 if known.REVERSALS.occur_in(name) else factor


def multiple_in(name: str) -> float | None:
    text = folded(name)
    # In "Cycles (run-out at 10^7)" the number is the end of the test, not a unit.
    clauses = [
        clause
        for clause in re.split(r"(?=[(\[;])|, ", text)
        if not _ABOUT_THE_LIMIT.search(clause)
        and not known.RUNOUT.occur_in(clause)
        and not known.NOT_THE_LIFE.occur_in(clause)
    ]
    text = " ".join(clauses)
    if power := _POWER.search(text):
        return 10.0 ** int(power[1] or power[2])
    if zeros := _ZEROS.search(text):
        return 10.0 ** zeros[1].count("0")
    if re.search(r"[(\[] ?m ?[)\]]", text):
        return 1e6
    found = [factor for factor, words in known.MULTIPLES.items() if words.occur_in(text)]
    return max(found, default=None)


def legend_in(text: str) -> dict[str, bool]:
    """Codes explained as in "Status (1 = failure, 0 = run-out)": True for a run-out."""
    meanings = {
        code: known.says_runout(words) for code, words in _CODE_LEGEND.findall(folded(text))
    }
    return {code: meaning for code, meaning in meanings.items() if meaning is not None}
