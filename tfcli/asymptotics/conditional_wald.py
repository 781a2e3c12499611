"""The conditional Wald test (Moreira 2003), which holds Q = f − ρ·t_AR fixed.

Q is independent of t_AR. Given Q, and writing x for t_AR,

    |t| = |x·(Q + ρx)| / √(Q² + (1 − ρ²)x²),

a W with zeros at 0 and −Q/ρ and one hump between them.
"""

from dataclasses import dataclass

import numpy as np

from tfcli.asymptotics.experiment import REACH
from tfcli.numerics import Array, normal
from tfcli.numerics.quadrature import integrate
from tfcli.numerics.roots import Points, find_root, scan

_FAR = 38.0  # the normal tail beyond is below the smallest float


def hump_position(rho: Array) -> Array:
    """The hump's top as a share of the way from 0 to −Q/ρ.

    It is the one real root of (1 − ρ²)u³ + 2ρ²u − ρ² = 0.
    """
    ratio = np.sqrt(np.clip(1 - rho**2, 1e-30, 1) / np.maximum(rho**2, 1e-30) * 1.5)
    return np.asarray(2 / ratio * np.sinh(np.arcsinh(0.75 * ratio) / 3))


def _height(x: Array, Q: Array, rho: Array) -> Array:
    return np.asarray(np.abs(x * (Q + rho * x)) / np.sqrt(Q * Q + (1 - rho**2) * x * x + 1e-300))


def _landmarks(Q: Array, rho: Array) -> tuple[Array, Array]:
    """The W's second zero and the top of its hump, for Q and ρ of positive sign."""
    zero = -Q / np.maximum(rho, 1e-100)
    return np.maximum(zero, -_FAR), np.maximum(zero * hump_position(rho), -_FAR)


def exceedance(t: Array, Q: Array, rho: Array, mean_ar: Array | float = 0.0) -> Array:
    """The probability, given Q, of a t-ratio beyond ±t."""
    mean = np.where(Q * rho < 0, -mean_ar, mean_ar)
    t, Q, rho = np.broadcast_arrays(np.abs(t), np.abs(Q), np.abs(rho))
    zero, top = _landmarks(Q, rho)
    # The W is monotone between these. A stretch that misses t yields its nearer end, with no mass.
    ends = np.array([np.full_like(Q, -_FAR), zero, top, 0 * Q, np.full_like(Q, _FAR)])
    left, hump_start, hump_end, right = find_root(
        lambda x, t, Q, rho: _height(x, Q, rho) - t, ends[:-1], ends[1:], t, Q, rho
    )
    hump = normal.cdf(hump_end - mean) - normal.cdf(hump_start - mean)
    return np.asarray(normal.cdf(left - mean) + hump + normal.cdf(mean - right))


def conditional_p(t_ar: Array, f: Array, rho: Array) -> Array:
    Q = f - rho * t_ar
    return np.minimum(exceedance(_height(t_ar, Q, rho), Q, rho), 1)


@dataclass(frozen=True)
class ConditionalWaldRule:
    alpha: float

    def rejects(self, t_ar: Array, f: Array, rho: Array) -> Array:
        return conditional_p(t_ar, f, rho) < self.alpha

    def probability(self, rho: Array, f0: Array, mean_ar: Array) -> Array:
        if not mean_ar.any():
            return np.full(len(rho), self.alpha)  # by construction, for every Q
        mean_Q, spread = f0 - rho * mean_ar, np.sqrt(1 - rho**2)

        def hump_is_rejected(score: Array, rho: Array, mean_Q: Array, spread: Array) -> Array:
            Q, rho = np.abs(mean_Q + spread * score), np.abs(rho)
            return self.alpha - exceedance(_height(_landmarks(Q, rho)[1], Q, rho), Q, rho)

        def density(score: Array, rho: Array, mean_Q: Array, spread: Array, mean: Array) -> Array:
            Q = mean_Q + spread * score
            return np.asarray(exceedance(self._critical(Q, rho), Q, rho, mean) * normal.pdf(score))

        grid = np.tile(np.linspace(-REACH, REACH, 29), (len(rho), 1))
        Q_is_zero = np.clip(-mean_Q / np.maximum(spread, 1e-100), -REACH, REACH)
        kinks = scan(hump_is_rejected, grid, rho, mean_Q, spread)
        cuts = Points.of(np.column_stack([grid[:, ::7], Q_is_zero])) | kinks
        return integrate(density, cuts, rho, mean_Q, spread, mean_ar)

    def turning_points(self) -> Array:
        return np.empty(0)

    def _critical(self, Q: Array, rho: Array) -> Array:
        Q, rho = np.broadcast_arrays(Q, rho)
        beyond = _height(np.full_like(Q, REACH), np.abs(Q), np.abs(rho))
        return find_root(lambda t, Q, rho: exceedance(t, Q, rho) - self.alpha, 0, beyond, Q, rho)
