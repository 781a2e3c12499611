"""The tF p-value: the smallest level at which tF rejects.

tF rejects when |t| is above both the decreasing curve and the plateau. Both fall as α rises, so
p is the larger of the two levels at which they pass through the result.

The first needs little tabulating. At ρ = 1 the point (F, t) lies on the right arm of one W, with
t_AR = 1/(1/|t| + 1/√F) and f₀ = √F − t_AR. That arm cuts off Φ(−t_AR) and the left arm cuts off
less, so the level is Φ(−t_AR) times a smooth ratio between 1 and 2.
"""

from dataclasses import dataclass

import numpy as np

from tfcli.critical.fixed_point import FixedPoint
from tfcli.critical.plateau import build_tf
from tfcli.numerics import Array, normal
from tfcli.numerics.interpolate import Cubic, bicubic

SMALLEST_P = 1e-6

# Both grids are even in the square root. Beyond the last f₀ the left arm's share is under 1e-9.
_ROOT_STEP = 0.05
T_AR_GRID = (_ROOT_STEP * np.arange(47)) ** 2
F0_GRID = (_ROOT_STEP * np.arange(51)) ** 2

# The plateau has kinks where the reason for its end changes, at about 0.035 and 0.049.
_PLATEAU_LEVELS = np.r_[
    np.geomspace(SMALLEST_P, 0.01, 48, endpoint=False),
    np.arange(10, 34) / 1e3,
    np.arange(340, 501) / 1e4,
]


@dataclass(frozen=True, eq=False)
class Plateaus:
    """Where the plateau starts and how high it is, by rising level. Past the last it is z."""

    alpha: Array
    F: Array
    critical: Array
    factor: Array

    def level_at(self, t: Array) -> Array:
        """The level whose plateau is |t|."""
        return normal.two_sided_p(t / np.interp(t, self.critical[::-1], self.factor[::-1]))


@np.errstate(divide="ignore", over="ignore")
def p_value(t: Array, F: Array, ratios: Array, plateaus: Plateaus) -> Array:
    t, f = np.abs(t), np.sqrt(F)
    t_ar = 1 / (1 / t + 1 / f)
    ratio = bicubic(ratios, np.sqrt(t_ar) / _ROOT_STEP, np.sqrt(np.abs(f - t_ar)) / _ROOT_STEP)
    p = np.maximum(ratio * normal.cdf(-t_ar), plateaus.level_at(t))
    # Interpolation must not take p below the first stage's own p-value.
    return np.asarray(np.clip(np.maximum(p, normal.two_sided_p(f)), SMALLEST_P, 1))


def build_ratios() -> Array:
    """The ratio of the level to Φ(−t_AR), with a row for each t_AR and a column for each f₀."""
    z = np.linspace(0.03, 2.4, 120) ** 2
    alphas = normal.two_sided_p(z)
    t_ar = np.array([-normal.quantile(a - FixedPoint(a).left_mass(F0_GRID[1:])) for a in alphas])
    levels = [normal.two_sided_p(Cubic(column, z)(T_AR_GRID)) for column in t_ar.T]
    both_arms_alike = normal.two_sided_p(T_AR_GRID)  # f₀ = 0
    return np.asarray(np.column_stack([both_arms_alike, *levels]) / normal.cdf(-T_AR_GRID)[:, None])


def build_plateaus() -> Plateaus:
    curves = [build_tf(float(alpha)).curve for alpha in _PLATEAU_LEVELS]
    rows = [(c.alpha, c.plateau_start, c.plateau, c.plateau / c.z) for c in curves]
    return Plateaus(*np.transpose(rows))
