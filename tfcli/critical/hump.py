"""Where the hump of the W, at ρ = 1, rises above a critical value curve."""

import numpy as np

from tfcli.critical.curve import Curve
from tfcli.numerics import Array, normal
from tfcli.numerics.roots import find_root, maximise


class Hump:
    """Between 0 and f₀ the W is f·(f₀ − f)/f₀. It first touches the curve at `touching_f0`."""

    def __init__(self, curve: Curve) -> None:
        self._curve = curve
        # The hump passes through the curve's point (f, k) when 1/f₀ = (f − k)/f².
        self._touching_f, inverse_f0 = maximise(
            lambda f: (f - curve(f * f)) / (f * f), np.sqrt(curve.F), rounds=6
        )
        self.touching_f0 = 1 / inverse_f0

    def crossings(self, f0: Array) -> tuple[Array, Array]:
        """Where the hump enters and leaves the rejection region, for f₀ past the touch."""
        start, end = find_root(
            lambda f, f0: 1 - self._curve(f * f) * f0 / (f * (f0 - f) + 1e-300),
            self._touching_f,
            np.array([np.full_like(f0, self._curve.z * (1 + 1e-6)), f0 * (1 - 1e-6)]),
            f0,
        )
        return start, end


def mass_between(start: Array, end: Array, f0: Array) -> Array:
    return np.asarray(np.maximum(normal.cdf(end - f0) - normal.cdf(start - f0), 0))
