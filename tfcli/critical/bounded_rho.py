"""The constant critical value that is valid when |ρ| is bounded (online appendix, Table 5)."""

from functools import cache, partial

import numpy as np

from tfcli.asymptotics.experiment import rejection_probability
from tfcli.asymptotics.t_ratio import TRatioRule
from tfcli.errors import InputError
from tfcli.levels import z_value
from tfcli.numerics import Array
from tfcli.numerics.roots import find_root, maximise

_F0_GRID = np.append(0, np.geomspace(0.25, 256, 61))
_TOLERANCE = 1e-6


def check_max_rho(max_rho: float | None) -> None:
    if max_rho is not None and not 0 <= max_rho <= 1:
        raise InputError(
            f"The bound on |rho| (--max-rho) must lie between 0 and 1, not {max_rho:g}."
        )


@cache
def bounded_rho_critical(alpha: float, max_rho: float) -> float:
    """The smallest k, from z up, for which |t| > k has size α at the bound. It is worst there."""
    if max_rho == 1:
        return np.inf

    # With f₀ = 0, |t| is at most about t_AR²/√(1 − ρ²).
    beyond = 2 * (1 + z_value(alpha) ** 2) / np.sqrt(1 - max_rho**2)

    def excess(k: Array, f0: Array) -> Array:
        rule = TRatioRule(lambda F, rho: np.full_like(F, k.item()))
        # The excess fades as 1/f₀². Undoing that stops the flat tail from hiding a low peak.
        return (rejection_probability(rule, max_rho, f0) - alpha) * (1 + (f0 / 8) ** 2)

    # Raise k until it is right at the worst f₀, which moves a little with k; and again.
    k, worst_f0 = np.array(z_value(alpha)), 0.0
    for _ in range(20):
        worst_f0, worst = maximise(partial(excess, k), np.union1d(_F0_GRID, worst_f0), rounds=4)
        if worst < _TOLERANCE * alpha:
            break
        k = find_root(excess, k, beyond, worst_f0, tolerance=1e-9)
    return float(k)
