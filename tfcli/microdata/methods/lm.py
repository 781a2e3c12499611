"""Kleibergen's (2002) score test: Q_ST²/Q_T against χ² on one degree of freedom."""

import numpy as np

from tfcli.levels import z_value
from tfcli.microdata.method import DataMethod
from tfcli.microdata.moreira import Products, Rotation
from tfcli.microdata.two_stage import TwoStage
from tfcli.numerics import Array, normal


class Score(DataMethod):
    name, label = "lm", "LM"

    def statistic(self, products: Products) -> Array:
        return products.LM

    def acceptance(self, given: Products, alpha: float) -> tuple[Array, Array]:
        return np.full_like(given.T, -np.inf), np.full_like(given.T, z_value(alpha) ** 2)

    def p_value(self, fit: TwoStage, b: Array) -> Array:
        return normal.two_sided_p(np.sqrt(Rotation(fit).at(b).LM))

    def cuts(self, fit: TwoStage, alpha: float) -> Array:
        """LM = LR·(spread − LR)/(largest − LR), so LM = z² is a quadratic in LR."""
        rotation, q = Rotation(fit), z_value(alpha) ** 2
        LR = np.roots([1, rotation.smallest - rotation.largest - q, q * rotation.largest]).real
        if fit.instruments == 1:  # LM is then LR, and the other root only marks a 0/0
            LR = np.array([q])
        return rotation.coefficient(rotation.angles_where_LR_is(LR))


LM = Score()
