"""Moreira's (2003) conditional likelihood ratio test."""

import numpy as np
from scipy import special

from tfcli.microdata.conditional import clr_p_value
from tfcli.microdata.method import DataMethod
from tfcli.microdata.moreira import Products, Rotation
from tfcli.microdata.two_stage import TwoStage
from tfcli.numerics import Array
from tfcli.numerics.roots import find_root


class LikelihoodRatio(DataMethod):
    name, label = "clr", "CLR"

    def statistic(self, products: Products) -> Array:
        return products.LR

    def acceptance(self, given: Products, alpha: float) -> tuple[Array, Array]:
        def excess(LR: Array, Q_T: Array) -> Array:
            return clr_p_value(LR, Q_T, given.k) - alpha

        critical = find_root(
            excess, 0, special.chdtri(given.k, alpha) + 1, given.T, tolerance=1e-10
        )
        return np.full_like(given.T, -np.inf), critical

    def p_value(self, fit: TwoStage, b: Array) -> Array:
        products = Rotation(fit).at(b)
        return clr_p_value(products.LR, products.T, products.k)

    def cuts(self, fit: TwoStage, alpha: float) -> Array:
        """LR + Q_T is the same at every b, so the p-value falls as LR rises (Mikusheva 2010)."""
        rotation = Rotation(fit)
        spread = rotation.largest - rotation.smallest
        LR = find_root(
            lambda LR: clr_p_value(LR, rotation.largest - LR, fit.instruments) - alpha,
            np.zeros(1),
            min(spread, special.chdtri(fit.instruments, alpha) + 1),
        )
        return rotation.coefficient(rotation.angles_where_LR_is(LR))


CLR = LikelihoodRatio()
