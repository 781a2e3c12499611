"""A curve's worst null rejection probability over the two grids of Lee et al. (2022)."""

from collections.abc import Iterator

import numpy as np

from tfcli.asymptotics.experiment import rejection_probability
from tfcli.asymptotics.worst_case import NullPoint
from tfcli.critical.curve import Curve
from tfcli.critical.rules import curve_rule

_GRID = [(rho / 100, np.arange(321) / 4) for rho in range(101)]
_GRID += [(rho / 1000, np.arange(8001) / 100) for rho in range(995, 1000)]
GRID_LINES = len(_GRID)


def worst_points(curve: Curve) -> Iterator[NullPoint]:
    """The worst f₀ at each ρ in turn."""
    for rho, f0 in _GRID:
        probability = rejection_probability(curve_rule(curve), rho, f0)
        yield NullPoint(float(probability.max()), rho, float(f0[probability.argmax()]))
