"""The Anderson-Rubin (1949) test: |t_AR| > z."""

import numpy as np

from tfcli.inference.estimates import Estimates
from tfcli.inference.method import Method
from tfcli.levels import z_value
from tfcli.numerics import Array, normal
from tfcli.numerics.roots import Points
from tfcli.results import Columns


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def ar_boundaries(F: Array, r: Array, alpha: float) -> Array:
    """The roots in t of (1/z² − 1/F)·t² − 2r·t/√F − 1, in order; NaN for the whole line."""
    leading, half_slope = z_value(alpha) ** -2 - 1 / F, r / np.sqrt(F)
    pivot = half_slope + np.copysign(np.sqrt(half_slope**2 + leading), half_slope)
    return np.sort(np.column_stack([pivot / leading, -1 / pivot]))


def _at_level(estimates: Estimates, alpha: float) -> Columns:
    cuts = Points.of(ar_boundaries(estimates.F, estimates.inner_r, alpha))
    return estimates.invert(lambda rows, t: np.abs(rows.at(t)[0]) > z_value(alpha), cuts)


AR = Method(
    "ar",
    "Anderson-Rubin",
    needs="r",
    at_level=_at_level,
    p_value=lambda estimates, levels: normal.two_sided_p(estimates.at(estimates.t)[0]),
)
