"""Simulated load histories: seeded stationary Gaussian noise with a flat band of frequencies."""

import numpy as np

from fatiguelab._types import Array, Seed
from fatiguelab.studies.damage.checks import checked_number

# Sampling the fastest wave this often misses its peak by 0.3% on average.
_SAMPLES_PER_WAVE = 24


def narrow_band(peaks: int, rms: float, *, mean: float = 0.0, seed: Seed) -> Array:
    """About ``peaks`` waves of nearly one frequency (±10%), like a structure at resonance.

    ``rms`` is the standard deviation of the stress about ``mean``.
    """
    return _band_limited_noise(0.9 / 1.1, peaks, rms, mean, seed)


def broad_band(peaks: int, rms: float, *, mean: float = 0.0, seed: Seed) -> Array:
    """About ``peaks`` peaks from all frequencies up to a highest: small waves ride on large ones.

    ``rms`` is the standard deviation of the stress about ``mean``.
    """
    return _band_limited_noise(0.0, peaks, rms, mean, seed)


def _band_limited_noise(lowest: float, peaks: int, rms: float, mean: float, seed: Seed) -> Array:
    """``lowest`` is the band's lower edge as a share of its upper edge."""
    waves = checked_number("peaks", peaks, lower=10, upper=2e6)
    rms, mean = checked_number("rms", rms, lower=0), checked_number("mean", mean)
    # Rice: peaks come at √(m₄/m₂) per unit time, with mₖ the moments of the spectrum.
    highest = round(waves / np.sqrt(0.6 * (1 - lowest**5) / (1 - lowest**3)))
    band = np.arange(max(round(lowest * highest), 1), highest + 1)
    spectrum = np.zeros(highest + 1, dtype=complex)
    spectrum[band] = np.exp(2j * np.pi * np.random.default_rng(seed).random(len(band)))
    noise = np.fft.irfft(spectrum, _SAMPLES_PER_WAVE * highest)
    return mean + rms * noise / noise.std()
