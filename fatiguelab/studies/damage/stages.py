"""Long loadings, by cutting the growth of damage into narrow stages.

Within one stage Miner's rule is nearly exact: a cycle uses up 1/ΔN of it, where ΔN is the cycles
that its stress needs to cross the stage alone. So the work grows with the number of stages and
not with the life, the order of the blocks is kept, and the error falls with the square of a
stage's width. A stage's bounds are given as ln N at the highest stress, the reference.
"""

import numpy as np
from numpy.typing import NDArray

from fatiguelab._types import Array
from fatiguelab.studies.damage.programme import group_levels
from fatiguelab.studies.damage.rules import SameProbability

# The stages reach this far in ln N below the damage of interest. One stage covers all the rest.
_DEPTH = 16.0
_CONVERSIONS = 32_000
_MOST_STAGES_FOR_STATES = 4000
_MOST_STAGES_FOR_A_LIFE = 400
_MOST_SEGMENTS = 4096


def staged_states(rule: SameProbability, stress: Array, cycles: Array) -> tuple[Array, Array]:
    """The state (ln N, stress) after each damaging block."""
    levels, level_of = group_levels(stress, cycles)
    # The end lies between the reference's own cycles and all cycles spent at the reference.
    least, most = np.log([cycles[level_of == len(levels) - 1].sum(), 2 * cycles.sum()])
    rough = np.linspace(least, most, 24)
    reached = _climb(rough, _rates(rule, levels, rough), level_of, cycles)[-1]
    count = min(_CONVERSIONS // len(levels), _MOST_STAGES_FOR_STATES)
    bounds = _bounds(rule, levels[-1], reached + rough[1] - rough[0], count)
    log_cycles = _climb(bounds, _rates(rule, levels, bounds), level_of, cycles)
    return log_cycles, np.full(len(stress), levels[-1])


class RepeatedProgramme:
    """A programme applied over and over, with at least one damaging block."""

    def __init__(
        self, rule: SameProbability, stress: Array, cycles: Array, damaging: NDArray[np.bool_]
    ) -> None:
        self._rule = rule
        self._levels, level_of = group_levels(stress[damaging], cycles[damaging])
        segment_of = _segments(np.where(damaging, stress, 0.0))
        self._lengths = np.bincount(segment_of, cycles).astype(float)
        shape = len(self._lengths), len(self._levels)
        cells = segment_of[damaging] * shape[1] + level_of
        self._counts = np.bincount(cells, cycles[damaging], shape[0] * shape[1]).reshape(shape)

    def lives(self, log_p: Array) -> Array:
        """The cycles, harmless ones included, at which ln F reaches each ``log_p``."""
        reference = self._levels[-1]
        targets = np.maximum(self._rule.model.log_life(reference, log_p), -200.0)
        count = min(_CONVERSIONS // len(self._levels), _MOST_STAGES_FOR_A_LIFE)
        bounds = np.array([-np.inf])
        for target in np.unique(targets[targets < 700]):
            more = _bounds(self._rule, reference, target, count)
            bounds = np.append(bounds, more[more > bounds[-1]])
        if len(bounds) == 1:
            return np.full(targets.shape, np.inf)
        shares = _rates(self._rule, self._levels, bounds[1:]) @ self._counts.T
        crossings = np.append(cycles_to_cross(shares, self._lengths), np.inf)
        return crossings[np.searchsorted(bounds[1:], targets)]


def cycles_to_cross(shares: Array, lengths: Array) -> Array:
    """The cycles by the end of each stage i, of which segment j of a pass uses ``shares[i, j]``."""
    elapsed = np.concatenate([[0.0], np.cumsum(lengths)])
    crossings = np.full(len(shares), np.inf)
    passes, segment, part = 0.0, 0, 0.0
    for stage, (share, used) in enumerate(zip(shares, np.cumsum(shares, axis=1), strict=True)):
        needed = 1 - (1 - part) * share[segment]
        if needed <= 0:
            part += 1 / share[segment]
        else:
            # Summing afresh from here keeps a huge share behind us from swamping the rest.
            ahead, first = share[segment + 1 :].cumsum(), segment + 1
            if (rest := ahead[-1] if ahead.size else 0.0) < needed:
                whole = np.ceil((needed - rest) / used[-1]) - 1
                if whole == np.inf:
                    break
                needed = min(max(needed - rest - whole * used[-1], 1e-300), used[-1])
                passes, ahead, first = passes + whole + 1, used, 0
            offset = int(ahead.searchsorted(needed))
            segment = first + offset
            part = min((needed - (ahead[offset - 1] if offset else 0.0)) / share[segment], 1.0)
        crossings[stage] = passes * elapsed[-1] + elapsed[segment] + part * lengths[segment]
    return crossings


def _segments(stress: Array) -> NDArray[np.intp]:
    """A segment for each run at one stress or, if they are many, for under 1% of those so far."""
    run_of = np.concatenate([[0], np.cumsum(np.diff(stress) != 0)])
    if run_of[-1] < _MOST_SEGMENTS:
        return run_of
    starts = np.unique(np.geomspace(1, run_of[-1], _MOST_SEGMENTS).astype(int))
    return np.searchsorted(starts, run_of, side="right")


def _bounds(rule: SameProbability, reference: float, top: float, count: int) -> Array:
    """The upper bound of each stage. They crowd towards the top, where most of a life is spent."""
    onset = float(rule.log_onset(reference))
    if top <= onset:
        return np.array([top])
    bounds = top - min(top - onset, _DEPTH) * np.linspace(1, 0, count) ** 2
    return np.union1d([onset], bounds[bounds > onset]) if onset > top - 200 else bounds


def _rates(rule: SameProbability, levels: Array, bounds: Array) -> Array:
    """The share of each stage (rows) that one cycle at each level (columns) uses up."""
    lives = np.exp(np.maximum.accumulate(rule.convert(bounds[:, None], levels[-1], levels)))
    widths = np.diff(lives, axis=0, prepend=0.0)
    return np.where(np.isfinite(lives), 1 / np.maximum(widths, 1e-100), 0.0)


def _climb(bounds: Array, rates: Array, level_of: NDArray[np.intp], cycles: Array) -> Array:
    """ln N at the reference after each block. The last stage has no end."""
    tops = np.exp(bounds)
    widths = np.diff(tops, prepend=0.0)
    left, reached = cycles.copy(), np.empty(len(cycles))
    block = 0
    for stage, (rate, top, width) in enumerate(zip(rates, tops, widths, strict=True)):
        end = 1.0 if stage < len(rates) - 1 else np.inf
        used, window = 0.0, 64
        while block < len(cycles):
            rows = slice(block, block + window)
            sums = used + np.cumsum(left[rows] * rate[level_of[rows]])
            within = int(sums.searchsorted(end))
            reached[block : block + within] = top - width + sums[:within] * width
            block, window = block + within, 2 * window
            used = sums[within - 1] if within else used
            if within < len(sums):
                left[block] = max(left[block] - (1 - used) / rate[level_of[block]], 0.0)
                break
    return np.log(reached)
