"""VtF (Lee, McCrary, Moreira, Porter and Yap 2023): t² against c(ρ(β₀), F).

In terms of v = √F/t, which is zero at β₀ = ±∞, the test rejects where

    W(v) = v²·(v + r)² / ((v + r)² + 1 − r²)   is below   K(v) = F / c̃(F/ρ²).

The four-crossing curve c̃ swings, so W and K can cross many times. But a stretch can hold a
crossing only if the two move far enough on it to close the gap at its ends. Halving just those
stretches finds every crossing on the whole line.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from tfcli.asymptotics.conditional_wald import hump_position
from tfcli.critical.lookup import TABULATED_LEVELS, four_crossing_curve, vtf_critical
from tfcli.inference.estimates import Estimates
from tfcli.inference.method import Method
from tfcli.numerics import Array
from tfcli.numerics.roots import Points, find_root
from tfcli.results import Columns

_NARROWEST = 1e-5  # relative width; two crossings closer than this are below c̃'s own accuracy


def _at_level(estimates: Estimates, alpha: float) -> Columns:
    def rejects(rows: Estimates, t: Array) -> Array:
        return np.abs(t) > vtf_critical(alpha, rows.F, rows.at(t)[2])

    row, v = _crossings(estimates.F, estimates.inner_r, alpha)
    return estimates.invert(rejects, Points(row, np.sqrt(estimates.F[row]) / v))


def _crossings(F: Array, r: Array, alpha: float) -> Points:
    def state(v: Array, row: Array) -> Array:
        """v, the gap K − W, W, and the distance that K has travelled."""
        variance = (v + r[row]) ** 2 + (1 - r[row] ** 2)
        W = v * v * ((v + r[row]) ** 2 / variance)
        inverse, travel = _inverse_curve(alpha)(F[row] * (variance / (1 + r[row] * v) ** 2))
        return np.array([v, F[row] * inverse - W, W, F[row] * travel])

    row, start, end = Points.of(_monotone_breaks(F, r)).stretches()
    left, right = state(start, row), state(end, row)
    brackets = [np.empty((3, 0))]
    while row.size:
        width, _, W_moves, K_moves = np.abs(right - left)
        changes_sign = (left[1] > 0) != (right[1] > 0)
        gaps = np.abs(left[1]) + np.abs(right[1])
        narrow = width < _NARROWEST * np.abs(left[0]) + 1e-13
        brackets.append(np.array([row, left[0], right[0]])[:, changes_sign & narrow])
        halve = (changes_sign | (gaps < (W_moves + K_moves) * (1 - 1e-9))) & ~narrow
        row, left, right = row[halve], left[:, halve], right[:, halve]
        middle = state((left[0] + right[0]) / 2, row)
        row, left, right = np.tile(row, 2), np.hstack([left, middle]), np.hstack([middle, right])

    row, start, end = np.hstack(brackets)
    row = row.astype(int)
    return Points(row, find_root(lambda v, row: state(v, row)[1], start, end, row))


def _monotone_breaks(F: Array, r: Array) -> Array:
    """Values of v between which W and ρ² are both monotone, and outside which W exceeds K."""
    far = 2 + np.sqrt(F)
    hump = r * (hump_position(np.sqrt(1 - r * r)) - 1)
    return np.sort(np.column_stack([-far, np.clip(-1 / r, -far, far), -r, hump, 0 * r, far]))


@cache
def _inverse_curve(alpha: float) -> Callable[[Array], tuple[Array, Array]]:
    """1/c̃ as a function of F, with the total distance that it has moved up to there."""
    curve = four_crossing_curve(alpha)
    F, inverse = np.append(0, curve.F), np.append(0, curve.critical**-2.0)
    turns = np.append(0, np.flatnonzero(np.diff(np.diff(inverse) > 0)) + 1)
    F, inverse = F[turns], inverse[turns]
    travel = np.append(0, np.cumsum(np.abs(np.diff(inverse))))

    def at(F_over_rho2: Array) -> tuple[Array, Array]:
        value = curve(F_over_rho2) ** -2.0
        turn = np.searchsorted(F, F_over_rho2, side="right") - 1
        return value, travel[turn] + np.abs(value - inverse[turn])

    return at


VTF = Method("vtf", "VtF", needs="r", at_level=_at_level, covers=TABULATED_LEVELS.__contains__)
