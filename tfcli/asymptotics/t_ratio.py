"""Rules that compare the t-ratio with a function of F, and their rejection probability.

Given f, the rule t² > k is a quadratic inequality in t_AR, which is normal. One integral over f
is left.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tfcli.asymptotics.experiment import REACH
from tfcli.numerics import Array, normal
from tfcli.numerics.quadrature import integrate
from tfcli.numerics.roots import Points, find_root, scan


@dataclass(frozen=True)
class TRatioRule:
    """Reject when |t| > critical(F, ρ); or, while F < `ar_below`, when |t_AR| > `ar_critical`."""

    critical: Callable[[Array, Array], Array]
    corners: Callable[[Array], Array] = lambda rho: np.empty((len(rho), 0))
    """For each ρ, a row of the values of F at which `critical` jumps or has a kink."""
    ar_below: float = 0.0
    ar_critical: float = np.inf

    def rejects(self, t_ar: Array, f: Array, rho: Array) -> Array:
        return self._margin(t_ar, f, rho) > 0

    @np.errstate(divide="ignore", invalid="ignore", over="ignore")
    def probability(self, rho: Array, f0: Array, mean_ar: Array) -> Array:
        def margin_at_mean(f: Array, rho: Array, f0: Array, mean_ar: Array) -> Array:
            return self._margin(mean_ar + rho * (f - f0), f, rho)

        def window(nodes: int, extra: Array) -> Array:
            even = f0[:, None] + np.linspace(-REACH, REACH, nodes)
            return np.sort(np.hstack([even, np.clip(extra, even[:, :1], even[:, -1:])]))

        # As |ρ| nears 1 the integrand steps wherever the mean of t_AR enters the rejection region.
        kinks = self._kinks(rho)
        t_is_zero = np.column_stack([0 * f0, f0 - np.nan_to_num(mean_ar / rho)])
        grid = window(43, np.hstack([kinks * (1 - 1e-9), kinks * (1 + 1e-9), t_is_zero]))
        steps = scan(margin_at_mean, grid, rho, f0, mean_ar)
        cuts = Points.of(window(3, np.hstack([kinks, t_is_zero[:, :1]]))) | steps
        return integrate(self._density_of_rejection, cuts, rho, f0, mean_ar)

    def turning_points(self) -> Array:
        return np.asarray(np.sqrt(np.append(self.corners(np.ones(1)), self.ar_below)))

    def _margin(self, t_ar: Array, f: Array, rho: Array) -> Array:
        """Positive where the rule rejects."""
        F = f * f
        variance = (f - rho * t_ar) ** 2 + (1 - rho**2) * t_ar**2
        by_t = F * (t_ar / self.critical(F, rho)) ** 2 - variance
        return np.where(self.ar_below > F, np.abs(t_ar) - self.ar_critical, by_t)

    def _kinks(self, rho: Array) -> Array:
        """Values of f at the rule's corners, and where the quadratic's roots change in kind."""
        distinct, index = np.unique(rho, return_inverse=True)
        shares = np.column_stack([np.ones_like(distinct), np.sqrt(1 - distinct**2)])
        changes = find_root(
            lambda f, rho, share: f / self.critical(f * f, rho) - share,
            *(0.0, 1e6, distinct[:, None], shares),
        )
        switch = np.full((len(distinct), 1), min(self.ar_below, 1e12))
        kinks = np.hstack([changes, np.sqrt(self.corners(distinct)), np.sqrt(switch)])[index]
        return np.hstack([-kinks, kinks])

    def _density_of_rejection(self, f: Array, rho: Array, f0: Array, mean_ar: Array) -> Array:
        # Reject where leading·x² + 2ρf·x − F > 0; the roots are written so as not to cancel.
        F = f * f
        ratio = F / self.critical(F, rho) ** 2
        leading, discriminant = ratio - 1, F * (ratio - (1 - rho**2))
        pivot = rho * f + np.copysign(np.sqrt(discriminant), rho * f)
        by_ar = self.ar_below > F
        first = np.where(by_ar, -self.ar_critical, F / pivot)
        second = np.where(by_ar, self.ar_critical, -pivot / leading)

        mean, spread = mean_ar + rho * (f - f0), np.sqrt(1 - rho**2) + 1e-300
        between = np.abs(normal.cdf((first - mean) / spread) - normal.cdf((second - mean) / spread))
        given_f = np.where(by_ar | (leading >= 0), 1 - between, between)
        return np.where(by_ar | (discriminant > 0), given_f, 0) * normal.pdf(f - f0)
