"""The null distributions, given Q_T, of the likelihood ratio and of Mills's t-statistics.

Given Q_T the score LM = Q_ST/√Q_T is standard normal, and Q_S is LM² plus an independent χ² on
k − 1 degrees of freedom. Everything here is quadrature over those two, so it is deterministic.
"""

from functools import cache

import numpy as np
from scipy import special

from tfcli.microdata.moreira import Products
from tfcli.numerics import Array, normal
from tfcli.numerics.quadrature import integrate
from tfcli.numerics.roots import Points, find_root

_CELLS, _CHI_SQUARE_NODES = 30_000, 200
_REACH = 5.5


def clr_p_value(LR: Array, Q_T: Array, k: int) -> Array:
    """LR exceeds m when LM²/m + χ²/(m + Q_T) > 1."""

    def density(score: Array, LR: Array, Q_T: Array) -> Array:
        room = np.maximum((LR + Q_T) * (1 - score**2 / LR), 0)
        return np.asarray(2 * normal.pdf(score) * special.chdtrc(k - 1, room))

    reach = np.sqrt(np.maximum(LR, 0))
    inside = integrate(density, Points.of(np.outer(reach, [0, 1])), LR, Q_T) if k > 1 else 0
    return np.minimum(normal.two_sided_p(reach) + inside, 1)


class TDistribution:
    """The t-statistic is taken as linear on thin cells in LM, so its distribution is continuous."""

    def __init__(self, estimator: str, Q_T: float, rho: float, k: int) -> None:
        rest, rest_weight = _chi_square_nodes(k - 1)
        score = _cell_edges(rest, Q_T, rho)
        t = Products(score**2 + rest, score * np.sqrt(Q_T), np.array(Q_T), np.array(rho), k)
        edges = t.t_statistic(estimator)
        low = np.minimum(edges[:, :-1], edges[:, 1:]).ravel()
        high = low + np.abs(np.diff(edges)).ravel() + 1e-8
        order = np.argsort(np.append(low, high))
        self._knots = np.append(low, high)[order]

        def accumulate(amounts: Array) -> Array:
            density = (amounts * rest_weight).ravel() / (high - low)
            slope = np.cumsum(np.append(density, -density)[order])
            return np.append(0, np.cumsum(slope[:-1] * np.diff(self._knots)))

        self._mass = np.maximum.accumulate(accumulate(np.diff(special.ndtr(score))))
        self._score_mass = accumulate(-np.diff(normal.pdf(score)))

    def p_value(self, t: Array) -> Array:
        """Of the conditional Wald test: the probability beyond ±t."""
        below, within = np.interp([-np.abs(t), np.abs(t)], self._knots, self._mass)
        return np.asarray(np.clip(below + 1 - within, 0, 1))

    def bounds(self, lower_tail: float, alpha: float) -> tuple[float, float]:
        """Bounds that hold 1 − α of the mass, and leave `lower_tail` below them."""
        lower, upper = np.interp([lower_tail, lower_tail + 1 - alpha], self._mass, self._knots)
        return float(lower), float(upper)

    def symmetric_bounds(self, alpha: float) -> tuple[float, float]:
        bound = float(find_root(lambda t: self.p_value(t) - alpha, 0, np.abs(self._knots).max()))
        return -bound, bound

    def unbiased_tail(self, alpha: float) -> float:
        """The lower tail that leaves acceptance uncorrelated with LM."""

        def correlation(lower_tail: Array) -> Array:
            ends = np.interp([lower_tail, lower_tail + 1 - alpha], self._mass, self._score_mass)
            return np.asarray(ends[1] - ends[0])

        return float(find_root(correlation, 0, alpha, tolerance=1e-9))


@cache
def _chi_square_nodes(degrees: int) -> tuple[Array, Array]:
    """Nodes even in the normal score, which keeps them dense in the tails, and their weights."""
    if degrees == 0:
        return np.zeros((1, 1)), np.ones((1, 1))
    z = np.linspace(-4.5, 4.5, _CHI_SQUARE_NODES)[:, None]
    return special.chdtri(degrees, special.ndtr(z)), normal.pdf(z) / normal.pdf(z).sum()


def _cell_edges(rest: Array, Q_T: float, rho: float) -> Array:
    """Even edges in LM, and a hair-thin cell wherever the estimate can pass through infinity.

    The edges mirror each other. Otherwise the cells' errors swamp a slight correlation with LM.
    """
    even = np.linspace(-_REACH, _REACH, _CELLS // len(rest))
    half_sine = rho * np.sqrt(1 - rho**2) or 1e-100
    middle = (2 * rho**2 - 1) * np.sqrt(Q_T) / (2 * half_sine)
    reach = np.sqrt(np.maximum(middle**2 + Q_T - rest, 0))
    poles = np.hstack([middle + side * reach + hair for side in (-1, 1) for hair in (-1e-6, 1e-6)])
    poles = np.clip(poles, -_REACH, _REACH)
    return np.sort(np.hstack([np.tile(even, (len(rest), 1)), poles, -poles]))
