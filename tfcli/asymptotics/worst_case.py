"""The size of a rule: its highest rejection probability under the null, and where that lies."""

from dataclasses import dataclass

import numpy as np

from tfcli.asymptotics.experiment import STRONGEST_F0, Rule, rejection_probability
from tfcli.numerics import Array

_F0_GRID = np.concatenate([np.arange(0, 20, 0.25), np.geomspace(20, STRONGEST_F0, 30)])
_RHO_SHARES = np.array([0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999, 1])
_DIGITS = 7  # closer probabilities are a tie, which goes to the larger ρ and the smaller f₀


@dataclass(frozen=True)
class NullPoint:
    rejection_probability: float
    rho: float
    f0: float


def worst_case(
    rule: Rule, *, rho: float | None = None, f0: float | None = None, max_rho: float = 1.0
) -> NullPoint:
    """Search over whichever of ρ and f₀ is not given. The sign of ρ does not matter."""
    rhos = np.unique(max_rho * _RHO_SHARES)[::-1] if rho is None else np.array([rho])
    f0s = _f0_grid(rule) if f0 is None else np.array([f0])
    probability = rejection_probability(rule, rhos[:, None], f0s)

    # A sharp peak can look lower on the grid than a broad one, by as much as its sides fall. So
    # climb the highest, and the two that could be highest.
    profile = probability.max(axis=0).round(_DIGITS)
    padded = np.pad(profile, 1, mode="edge")
    falls = profile - np.array([padded[:-2], padded[2:]])
    promise = np.where((falls >= 0).all(axis=0), profile + falls.max(axis=0), 0)
    peaks = dict.fromkeys([profile.argmax(), *np.argsort(-promise, kind="stable")[:2]])
    summits = [_climb(rule, rhos, f0s, probability[:, peak], int(peak)) for peak in peaks]
    return max(summits, key=lambda point: round(point.rejection_probability, _DIGITS))


def _f0_grid(rule: Rule) -> Array:
    near_turns = np.add.outer(rule.turning_points().round(), np.arange(-5, 5, 0.5))
    return np.union1d(_F0_GRID, near_turns[(near_turns > 0) & (near_turns < STRONGEST_F0)])


def _climb(rule: Rule, rhos: Array, f0s: Array, by_rho: Array, j: int) -> NullPoint:
    i = int(by_rho.round(_DIGITS).argmax())
    best = NullPoint(float(by_rho[i]), float(rhos[i]), float(f0s[j]))
    for _ in range(11):
        rhos, f0s = _around(rhos, i), _around(f0s, j)
        probability = rejection_probability(rule, rhos[:, None], f0s)
        i, j = divmod(int(probability.round(_DIGITS).argmax()), len(f0s))
        if probability[i, j] > best.rejection_probability + 10**-_DIGITS:
            best = NullPoint(float(probability[i, j]), float(rhos[i]), float(f0s[j]))
        if np.ptp(probability) < 10**-_DIGITS:
            break
    return best


def _around(grid: Array, index: int) -> Array:
    before, after = grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)]
    return grid if before == after else np.linspace(before, after, 9)
