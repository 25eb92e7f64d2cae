"""P(Γ > Λ) for Γ gamma with shape a and Λ a sum of independent gammas, exact in both tails.

It is the inversion integral (1/2πi) ∫ (1 − s)⁻ᵃ Π(1 + mₖs)^(−wₖ) ds/s, for scales mₖ and shapes
wₖ. On a hyperbola through the integrand's saddle point the trapezoidal rule converges
geometrically and nothing cancels. Partial fractions lose every digit from about 30 terms, and
matrix powers cost the cube of their number.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fatiguelab._types import Array, Numbers

# A hyperbola that leans π/8 to the left, in units of the saddle's width, upper half only.
_LEAN, _SPACING, _NODES_AT_ONCE = np.pi / 8, 0.1, 24
_ALONG = _SPACING * (np.arange(6 * _NODES_AT_ONCE) + 0.5) + 1j * _LEAN
_PATH = 2 * (np.sin(_LEAN) + 1j * np.sinh(_ALONG))
_PATH_WEIGHTS = 2 * np.cosh(_ALONG) * _SPACING / np.pi
_NEGLIGIBLE = 1e-11


@dataclass(frozen=True)
class GammaSums:
    """Many sums Λ, stored end to end: sum j has the next ``sizes[j]`` scales and shapes."""

    scales: Array
    shapes: Array
    sizes: NDArray[np.intp]

    @cached_property
    def offsets(self) -> NDArray[np.intp]:
        return np.cumsum(self.sizes) - self.sizes

    def total(self, values: Numbers) -> Numbers:
        return np.add.reduceat(values, self.offsets)

    def spread(self, values: Numbers) -> Numbers:
        """One value a sum, repeated for each of its parts."""
        return np.repeat(values, self.sizes)

    def take(self, rows: Numbers) -> GammaSums:
        sizes = self.sizes[rows]
        shift = self.offsets[rows] - (np.cumsum(sizes) - sizes)
        parts = np.repeat(shift, sizes) + np.arange(sizes.sum())
        return GammaSums(self.scales[parts], self.shapes[parts], sizes)

    @cached_property
    def mean(self) -> Array:
        return self.total(self.shapes * self.scales)

    @cached_property
    def variance(self) -> Array:
        return self.total(self.shapes * self.scales**2)

    @cached_property
    def largest_scale(self) -> Array:
        return np.maximum.reduceat(self.scales, self.offsets)


def log_tails(sums: GammaSums, a: Array) -> tuple[Array, Array, Array]:
    """ln P(Γ > Λ), ln P(Γ < Λ) and ln of the first's derivative in a, for each sum and a > 0."""
    lower = a < np.maximum(sums.mean, 1.0)
    # Far out the upper tail is a plain exponential, and the saddle is lost in rounding.
    capped = np.minimum(a, 1e7 * (1 + sums.largest_scale) + 10 * sums.mean)
    beyond = (a - capped) * np.log1p(1 / sums.largest_scale)
    a = capped
    # The added 1 keeps the path clear of the branch point at s = 1 when a is small.
    centre, width = _saddle(sums, a + lower, lower)
    tilted = sums.scales / (1 + sums.scales * sums.spread(centre))
    log_peak = -a * np.log1p(-centre) - beyond
    log_peak -= sums.total(sums.shapes * np.log1p(sums.scales * sums.spread(centre)))
    # The path leans the way the steepest descent does. A negative width mirrors it.
    skew = (a + lower) / (1 - centre) ** 3 - sums.total(sums.shapes * tilted**3) - centre**-3
    side = np.where(lower & (skew > 0), -1.0, 1.0)
    in_widths = GammaSums(tilted * sums.spread(side * width), sums.shapes, sums.sizes)
    tail, density = _integrals(in_widths, a, centre, side * width)
    near = np.minimum(log_peak + np.log(np.abs(tail)), 0.0)
    log_density = log_peak + np.log(side * density)
    far = np.log1p(-np.exp(near))
    return np.where(lower, near, far), np.where(lower, far, near), log_density


def _saddle(sums: GammaSums, a: Array, lower: Numbers) -> tuple[Array, Array]:
    """Where the integrand is least along the real axis, right of 0 or left, and its width there.

    Each round stands one pole in for all of Λ's, which closes in on the saddle from the left.
    """
    shape = np.where(lower, sums.mean**2 / sums.variance, 1.0)
    pole = np.where(lower, sums.mean / sums.variance, 1 / sums.largest_scale)
    for _ in range(60):
        square, linear = a + shape + 1, (a + 1) * pole - shape - 1
        root = -0.5 * (linear + np.copysign(np.sqrt(linear**2 + 4 * square * pole), linear))
        centre = np.where(lower == (root > 0), root / square, -pole / root)
        tilted = sums.scales / (1 + sums.scales * sums.spread(centre))
        pull, bend = sums.total(sums.shapes * tilted), sums.total(sums.shapes * tilted**2)
        width = (a / (1 - centre) ** 2 + bend + centre**-2) ** -0.5
        if (np.abs(a / (1 - centre) - pull - 1 / centre) * width < 0.2).all():
            break
        shape, pole = pull**2 / bend, pull / bend - centre
    return centre, width


def _integrals(sums: GammaSums, a: Array, centre: Array, width: Array) -> tuple[Array, Array]:
    """The integral and its derivative in a, over the integrand's numerator at the saddle."""
    tail, density = np.zeros(len(a)), np.zeros(len(a))
    rows = np.arange(len(a))
    for first in range(0, len(_PATH), _NODES_AT_ONCE):
        nodes = slice(first, first + _NODES_AT_ONCE)
        path, shape = _PATH[nodes], a[rows, None]
        middle, step = centre[rows, None], width[rows, None]
        log_gap = _log1p(-step / (1 - middle) * path)
        weights = _PATH_WEIGHTS[nodes] / (middle / step + path)
        terms = _kernel(sums, path, -shape * log_gap) * weights
        log_gap += np.log1p(-middle)
        density[rows] -= (terms * log_gap).real.sum(axis=1)
        # At a = 0 the integral vanishes. Taking that integrand away keeps a small a accurate.
        small = a[rows] < 1
        terms[small] *= -np.expm1(shape[small] * log_gap[small])
        tail[rows] += terms.real.sum(axis=1)
        going = np.flatnonzero(np.abs(terms[:, -1]) > _NEGLIGIBLE * np.abs(tail[rows]))
        if not going.size:
            break
        if going.size < rows.size:
            rows, sums = rows[going], sums.take(going)
    return tail, density


def _kernel(sums: GammaSums, path: Numbers, exponent: Numbers) -> Numbers:
    """exp(exponent) / Π(1 + m·path)^w, with logarithms only for the sums that need them."""
    pooled = np.flatnonzero(sums.total(sums.shapes != 1))
    factors = 1 + path[:, None] * sums.scales
    if pooled.size:
        some = sums.take(pooled)
        exponent[pooled] -= some.total(some.shapes[:, None] * _log1p(some.scales[:, None] * path))
        factors[:, sums.spread(sums.total(sums.shapes != 1) > 0)] = 1
    return np.exp(exponent) / np.multiply.reduceat(factors, sums.offsets, axis=1).T


def _log1p(z: Numbers) -> Numbers:
    """NumPy's complex log1p loses the digits of a small argument."""
    x, y = z.real, z.imag
    result = np.empty_like(z)
    result.real = 0.5 * np.log1p(x * (2 + x) + y * y)
    result.imag = np.arctan2(y, 1 + x)
    return result
