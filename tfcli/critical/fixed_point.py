"""The decreasing part of the tF curve (Lee et al. 2022, online appendix B.3).

At ρ = 1 the t-ratio is the W-shaped function |f·(f − f₀)|/f₀ of f. The curve is the one that the
W's outer arms cross so as to cut off probability α for every f₀. A known point, taken as the
left crossing, fixes f₀ and with it the right crossing: a new point, further from the asymptote.
"""

import numpy as np

from tfcli.critical.curve import Curve
from tfcli.levels import z_value
from tfcli.numerics import Array, normal
from tfcli.numerics.interpolate import Cubic

_SEEDS = 64
_NODE_SPACING = 0.01  # in log(F − q); straight lines between nodes then err by 1e-5


class FixedPoint:
    """The crossings of the W with the curve at one level, for any f₀."""

    def __init__(self, alpha: float, seed_distance: float = 2.5e-6) -> None:
        self.alpha, self.z = alpha, z_value(alpha)
        self._seed_gap = seed_distance * self.z**4
        f0, left = self._orbits()
        self._first_f0 = float(f0[0])
        self._left_by_share = Cubic(f0 / (f0 + self.z), left)

    def left_mass(self, f0: Array) -> Array:
        """The probability cut off by the left arm."""
        return normal.cdf(-self._left_by_share(f0 / (f0 + self.z)) - f0)

    def right_crossing(self, f0: Array, hump_mass: Array | float = 0.0) -> tuple[Array, Array]:
        """The √F and critical value at which the right arm cuts off what is left of α."""
        return self._right_arm(f0, self.left_mass(f0) + hump_mass)

    def curve(self, last_f0: float) -> Curve:
        """The curve from the asymptote to the right crossing at `last_f0`."""
        q = self.z**2
        near = q + _spaced(1e-8 * q * q, self._seed_gap, _NODE_SPACING)
        # F − q grows as f₀², at both ends.
        f, critical = self.right_crossing(_spaced(self._first_f0, last_f0, _NODE_SPACING / 2))
        return Curve(self.alpha, np.append(near, f * f), np.append(self._expansion(near), critical))

    def _right_arm(self, f0: Array, mass_elsewhere: Array) -> tuple[Array, Array]:
        t_ar = -normal.quantile(self.alpha - mass_elsewhere)
        return f0 + t_ar, (f0 + t_ar) * t_ar / f0

    def _expansion(self, F: Array) -> Array:
        """The critical value just above the asymptote."""
        q = self.z**2
        return np.asarray(np.sqrt(q**3 / (F - q) - (3 * q - q**2 / 2 + q**3 / 6)))

    def _step(self, f: Array, critical: Array) -> tuple[Array, Array, Array]:
        f0 = f * f / (critical - f)
        return f0, *self._right_arm(f0, normal.cdf(-f - f0))

    def _orbits(self) -> tuple[Array, Array]:
        """Pairs of f₀ and left crossing, from seeds that fill the first step."""
        seed = np.array([self.z**2 + self._seed_gap])
        image = self._step(np.sqrt(seed), self._expansion(seed))[1][0] ** 2
        F = np.linspace(seed[0], image, _SEEDS, endpoint=False)
        f, critical = np.sqrt(F), self._expansion(F)
        f0s, lefts = [], []
        while (on_left_arm := critical > f).any():
            lefts.append(f[on_left_arm])
            f0, f, critical = self._step(lefts[-1], critical[on_left_arm])
            f0s.append(f0)
        f0, first = np.unique(np.concatenate(f0s), return_index=True)
        return f0, np.concatenate(lefts)[first]


def _spaced(start: float, end: float, log_step: float) -> Array:
    return np.geomspace(start, end, int(np.log(end / start) / log_step) + 2)
