"""The end of the tF curve's decreasing part: the lowest plateau that controls size at ρ = 1.

`size_check` then integrates over the other values of ρ.
"""

from dataclasses import dataclass

import numpy as np

from tfcli.critical.curve import Curve
from tfcli.critical.fixed_point import FixedPoint
from tfcli.critical.hump import Hump, mass_between
from tfcli.numerics import Array, normal
from tfcli.numerics.roots import find_root, maximise

_LAST_F0 = 200.0


@dataclass(frozen=True)
class Construction:
    curve: Curve
    ended_by: str


def build_tf(alpha: float) -> Construction:
    """The tF curve at any level, built from the asymptote."""
    fixed_point = FixedPoint(alpha)
    hump = Hump(fixed_point.curve(_LAST_F0))
    floors = {
        "reaching z": fixed_point.z,
        "property C": float(fixed_point.right_crossing(np.array(hump.touching_f0))[1]),
        "size search": _lowest_safe_plateau(fixed_point, hump),
    }
    # The search returns one of the other two floors, to rounding, unless it truly binds.
    ended_by = max(floors, key=lambda reason: floors[reason] - 1e-10 * (reason == "size search"))
    plateau = floors[ended_by]
    last_f0 = find_root(lambda f0: fixed_point.right_crossing(f0)[1] - plateau, 1e-3, _LAST_F0)
    curve = fixed_point.curve(float(last_f0))
    return Construction(Curve(alpha, curve.F, np.append(curve.critical[:-1], plateau)), ended_by)


def _lowest_safe_plateau(fixed_point: FixedPoint, hump: Hump) -> float:
    """The highest of the plateaus that each f₀ past the touching point needs."""

    def excess(plateau: Array, f0: Array, start: Array, end: Array, left_mass: Array) -> Array:
        half_width = np.sqrt(np.maximum(f0 * f0 / 4 - plateau * f0, 0))
        start, end = np.maximum(start, f0 / 2 - half_width), np.minimum(end, f0 / 2 + half_width)
        right_mass = normal.cdf(f0 / 2 - np.sqrt(f0 * f0 / 4 + plateau * f0))
        return np.asarray(left_mass + mass_between(start, end, f0) + right_mass - fixed_point.alpha)

    def needed(f0: Array) -> Array:
        z = fixed_point.z
        return find_root(excess, z, 2 * z, f0, *hump.crossings(f0), fixed_point.left_mass(f0))

    return maximise(needed, np.geomspace(hump.touching_f0, _LAST_F0, 200), rounds=4)[1]
