"""Integration over stretches whose ends hold all the trouble."""

import numpy as np

from tfcli.numerics import Array
from tfcli.numerics.roots import Function, Points

_HALF_RANGE = 2.75  # reaches to within 2e-11 of a stretch's ends
_FINEST_LEVEL = 7
_TOLERANCE = 5e-9


def integrate(function: Function, cuts: Points, *args: Array) -> Array:
    """For each row, the integral of `function(x, *args)` from its first cut to its last.

    The tanh-sinh rule crowds its nodes towards each cut, which resolves a kink or a near-step
    there. Each stretch has its step halved until its value settles.
    """
    row, start, end = cuts.stretches()
    value = np.zeros(len(row))
    unsettled = np.arange(len(row))
    for level in range(2, _FINEST_LEVEL + 1):
        step = 0.5**level
        u = np.arange(-_HALF_RANGE, _HALF_RANGE + step / 2, step)
        u = u if level == 2 else u[1::2]  # the others are in the sum already
        angle = np.pi / 2 * np.sinh(u)
        weight = step * np.pi / 4 * np.cosh(u) / np.cosh(angle) ** 2
        width = (end - start)[unsettled]
        x = start[unsettled, None] + width[:, None] * (1 + np.tanh(angle)) / 2
        new_nodes = width * (function(x, *(arg[row[unsettled], None] for arg in args)) @ weight)
        change = new_nodes - value[unsettled] / 2
        value[unsettled] += change
        if level > 2:
            unsettled = unsettled[np.abs(change) > _TOLERANCE]
        if not unsettled.size:
            break
    return np.bincount(row, value, minlength=len(args[0]))
