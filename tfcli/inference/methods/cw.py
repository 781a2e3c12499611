"""The conditional Wald test (Moreira 2003) from reported numbers.

The set is searched in the angle d = asin ρ(β₀) − asin r, which covers every β₀, the infinite
ones included, on a bounded range.
"""

from collections.abc import Sequence

import numpy as np

from tfcli.asymptotics.conditional_wald import conditional_p
from tfcli.inference.estimates import Estimates
from tfcli.inference.method import Method
from tfcli.numerics import Array
from tfcli.numerics.roots import Points, scan
from tfcli.results import Columns

_T_AR_NODES = np.linspace(-6, 6, 25)
_EVEN_NODES = np.linspace(-np.pi / 2, np.pi / 2, 33)


def _p_value(estimates: Estimates, levels: Sequence[float]) -> Array:
    return conditional_p(*estimates.at(estimates.t))


def _at_level(estimates: Estimates, alpha: float) -> Columns:
    def margin(d: Array, f: Array, r_angle: Array) -> Array:
        return alpha - conditional_p(f * np.sin(d) / np.cos(r_angle), f, np.sin(r_angle + d))

    f, r_angle = np.sqrt(estimates.F), np.arcsin(estimates.inner_r)
    row, d = scan(margin, _nodes(f, r_angle), f, r_angle)
    cuts = Points(row, f[row] * np.sin(d) / np.cos(r_angle[row] + d))
    return estimates.invert(lambda rows, t: conditional_p(*rows.at(t)) < alpha, cuts)


def _nodes(f: Array, r_angle: Array) -> Array:
    """Angles that are even in ρ's angle, even in t_AR, and at Q = 0, where the test has a cusp."""
    even = _EVEN_NODES - r_angle[:, None]
    near = np.arcsin(np.clip(np.outer(np.cos(r_angle) / (f + 1e-100), _T_AR_NODES), -1, 1))
    Q_is_zero = np.copysign(np.pi / 2, -r_angle)[:, None]
    nodes = np.hstack([even, near, 2 * Q_is_zero - near, Q_is_zero])
    return np.sort(np.clip(nodes, even[:, :1], even[:, -1:]))


CW = Method("cw", "Conditional Wald", needs="r", at_level=_at_level, p_value=_p_value)
