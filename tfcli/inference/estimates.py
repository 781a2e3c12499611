"""Single-instrument IV results, and the statistics that follow from them.

With t = (β̂ − β₀)/se, f = √F and r the correlation between the IV and first-stage scores,

    t_AR(β₀) = t·f / √(F + 2r·t·f + t²),    ρ(β₀) = (r·f + t) / √(F + 2r·t·f + t²).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tfcli.inference.sets import accepted_sets, set_quantities
from tfcli.numerics import Array
from tfcli.numerics.roots import Points
from tfcli.results import Columns

_HIGHEST_R = 1 - 1e-12  # at 1 itself, one value of β₀ has statistics of 0/0


@dataclass(frozen=True)
class Estimates:
    """Flat arrays of one length. F and r are NaN where they are not known."""

    beta: Array
    se: Array
    F: Array
    r: Array
    null: Array

    @property
    def t(self) -> Array:
        return np.asarray((self.beta - self.null) / self.se)

    @property
    def inner_r(self) -> Array:
        return np.clip(self.r, -_HIGHEST_R, _HIGHEST_R)

    def take(self, rows: Array) -> "Estimates":
        return Estimates(
            self.beta[rows], self.se[rows], self.F[rows], self.r[rows], self.null[rows]
        )

    def at(self, t: Array) -> tuple[Array, Array, Array]:
        """t_AR, f and ρ at the β₀ whose t-ratio is `t`."""
        f, r = np.sqrt(self.F), self.inner_r
        norm = np.hypot(t + r * f, f * np.sqrt(1 - r * r)) + 1e-300
        return t / norm * f, f, np.clip((t + r * f) / norm, -1, 1)

    def interval(self, critical: Array | float) -> Columns:
        """The test |t| > critical, and its interval."""
        return {
            "lower": self.beta - critical * self.se,
            "upper": self.beta + critical * self.se,
            "significant": np.abs(self.t) > critical,
        }

    def invert(self, rejects: Callable[["Estimates", Array], Array], cuts: Points) -> Columns:
        """The test `rejects(estimates, t)`, and its set, which changes only at the `cuts` in t."""
        sets = accepted_sets(cuts, lambda t, row: rejects(self.take(row), t), self.beta, self.se)
        return set_quantities(sets, rejects(self, self.t))
