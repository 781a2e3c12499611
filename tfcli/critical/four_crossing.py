"""The four-crossing curve of Lee et al.'s 2020 appendix: the tF curve with no plateau.

Past the touching point the hump is rejected too, and the right arm cuts off only what the hump
and the left arm leave of α. The rejection probability at ρ = 1 is then α for every f₀.
"""

import numpy as np

from tfcli.critical.curve import Curve
from tfcli.critical.fixed_point import FixedPoint
from tfcli.critical.hump import Hump, mass_between
from tfcli.numerics import Array

_LAST_F0 = 200.0
_STRIDE = 3.0  # the hump ends about 2z behind the newest point, so a stride needs only earlier ones
_STEPS = np.linspace(0, 1, 1501)[1:]
_LAST_F = 1e9


def build_four_crossing(alpha: float) -> Curve:
    fixed_point = FixedPoint(alpha)
    touching_f0 = Hump(fixed_point.curve(_LAST_F0)).touching_f0
    curve = fixed_point.curve(touching_f0 - _STRIDE)
    smooth_nodes = len(curve.F)

    # The hump opens as a square root and puts a kink in the curve, so nodes crowd round the touch.
    f0 = touching_f0 - _STRIDE * (1 - _STEPS) ** 2
    curve = _extended(curve, *fixed_point.right_crossing(f0))
    steps = _STEPS**2
    while f0[-1] < _LAST_F0:
        f0, steps = f0[-1] + _STRIDE * steps, _STEPS
        hump_mass = mass_between(*Hump(curve).crossings(f0), f0)
        curve = _extended(curve, *fixed_point.right_crossing(f0, hump_mass))
    curve = _thinned(curve, keep_first=smooth_nodes)

    # What remains of the distance to z fades as 1/F. A jump to z would over-reject at 1%.
    f = np.sqrt(curve.F[-1]) + np.geomspace(0.1, np.sqrt(_LAST_F), 300)
    return _extended(curve, f, curve.z + (curve.plateau - curve.z) * curve.F[-1] / f**2)


def _extended(curve: Curve, f: Array, critical: Array) -> Curve:
    return Curve(curve.alpha, np.append(curve.F, f * f), np.append(curve.critical, critical))


def _thinned(curve: Curve, keep_first: int) -> Curve:
    """The same curve from fewer nodes, which crowd only round its kinks."""
    kept = np.unique(np.r_[:keep_first, keep_first : len(curve.F) : 64, len(curve.F) - 1])
    while True:
        thin = Curve(curve.alpha, curve.F[kept], curve.critical[kept])
        cubic_error = np.abs(thin(curve.F) / curve.critical - 1)
        linear_error = np.abs(np.interp(curve.F, thin.F, thin.critical) / curve.critical - 1)
        misses = np.flatnonzero((cubic_error > 1e-6) | (linear_error > 1e-5))
        if not misses.size:
            return thin
        after = np.searchsorted(kept, misses)
        kept = np.union1d(kept, (kept[after - 1] + kept[after]) // 2)
