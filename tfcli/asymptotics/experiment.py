"""The limit experiment of Lee, McCrary, Moreira and Porter (2022), section III.

The Anderson-Rubin statistic t_AR and the first stage's t-ratio f are jointly normal, with unit
variances and correlation ρ. The mean of f is f₀, and under the null that of t_AR is zero. Then

    F = f²,    t² = F·t_AR² / (F − 2ρ·f·t_AR + t_AR²).
"""

from typing import Protocol

import numpy as np

from tfcli.errors import InputError
from tfcli.numerics import Array

REACH = 7.0  # a normal variable lies further from its mean with probability 3e-12
STRONGEST_F0 = 1e4


class Rule(Protocol):
    """A test of the null hypothesis, as a function of t_AR, f and ρ."""

    def rejects(self, t_ar: Array, f: Array, rho: Array) -> Array: ...

    def probability(self, rho: Array, f0: Array, mean_ar: Array) -> Array:
        """The probability of rejecting, for flat arrays of one length."""

    def turning_points(self) -> Array:
        """Values of f at which the rule changes abruptly, near which its size can peak."""


def rejection_probability(
    rule: Rule, rho: Array | float, f0: Array | float, delta: Array | float = 0.0
) -> Array:
    """How often `rule` rejects when β − β₀ is `delta`, in units of sd(Zu)/sd(Zv)."""
    rho, f0, delta = np.broadcast_arrays(rho, f0, delta)
    # The spread is zero only at ρ = ±1 and Δ = ∓1, where t_AR is infinite.
    spread = np.maximum(np.sqrt((rho + delta) ** 2 + (1 - rho**2)), 1e-9)
    points = [np.clip((rho + delta) / spread, -1, 1), f0 * 1.0, f0 * delta / spread]
    blocks = np.array_split(np.reshape(points, (3, -1)), 1 + rho.size // 500, axis=1)
    probability = np.concatenate([rule.probability(*block) for block in blocks])
    return np.reshape(np.clip(probability, 0, 1), rho.shape)


def check_design(rho: float | None, f0: float | None) -> None:
    if rho is not None and not -1 <= rho <= 1:
        raise InputError(f"rho is a correlation, so it must lie between -1 and 1, not {rho:g}.")
    if f0 is not None and not 0 <= f0 <= STRONGEST_F0:
        raise InputError(
            f"f0 must lie between 0 and {STRONGEST_F0:g}, not {f0:g}. "
            "It is the mean of the first stage's t-ratio: E[F] = f0^2 + 1."
        )
