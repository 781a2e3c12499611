"""Mills's unbiased conditional t-test, and the conditional Wald test that it improves on."""

from abc import abstractmethod

import numpy as np

from tfcli.microdata.conditional import TDistribution
from tfcli.microdata.method import DataMethod
from tfcli.microdata.moreira import Products, Rotation
from tfcli.microdata.two_stage import TwoStage
from tfcli.numerics import Array
from tfcli.numerics.roots import scan

_ESTIMATORS = {"2sls": "2SLS", "liml": "LIML", "fuller": "Fuller"}
_SCORE_NODES = np.linspace(-6, 6, 19)
_HIGHEST_RESOLVED_RHO, _LOWEST_RESOLVED_Q_T = 0.999, 1e-3


class _OnTStatistic(DataMethod):
    def __init__(self, family: str, label: str, estimator: str) -> None:
        self.name = family if estimator == "2sls" else f"{family}-{estimator}"
        self.label, self._estimator = f"{label}, {_ESTIMATORS[estimator]}", estimator

    @abstractmethod
    def bounds(self, Q_T: float, rho: float, k: int, alpha: float) -> tuple[float, float]: ...

    def statistic(self, products: Products) -> Array:
        return products.t_statistic(self._estimator)

    def acceptance(self, given: Products, alpha: float) -> tuple[Array, Array]:
        bounds = [
            self.bounds(Q_T, rho, given.k, alpha)
            for Q_T, rho in zip(*np.broadcast_arrays(given.T, given.rho), strict=True)
        ]
        lower, upper = np.reshape(bounds, (-1, 2)).T
        return lower, upper

    def cuts(self, fit: TwoStage, alpha: float) -> Array:
        """A search over all angles, with extra nodes where Q_T is highest and lowest."""
        rotation = Rotation(fit)
        near = np.arctan(_SCORE_NODES / np.sqrt(rotation.largest))
        extremes = rotation.liml_angle + np.append(near, near + np.pi / 2)
        nodes = np.append(np.linspace(-1, 1, 41) * np.pi / 2, np.arctan(np.tan(extremes)))
        angles = scan(lambda at: self.margin(rotation.products(at), alpha), np.sort(nodes)[None]).x
        return rotation.coefficient(angles)


class ConditionalT(_OnTStatistic):
    def bounds(self, Q_T: float, rho: float, k: int, alpha: float) -> tuple[float, float]:
        distribution = nearby = TDistribution(self._estimator, Q_T, rho, k)
        # Where t² is LR, symmetric bounds are unbiased, and the conditions do not rule others out.
        if self._estimator == "liml" or (self._estimator == "2sls" and k == 1):
            return distribution.symmetric_bounds(alpha)
        # At |ρ| = 1 or Q_T = 0 every split of α is uncorrelated with LM, and next to them the right
        # one is lost in rounding. So the split comes from a little way off; any split has size α.
        if abs(rho) > _HIGHEST_RESOLVED_RHO or Q_T < _LOWEST_RESOLVED_Q_T:
            rho = float(np.clip(rho, -_HIGHEST_RESOLVED_RHO, _HIGHEST_RESOLVED_RHO))
            nearby = TDistribution(self._estimator, max(Q_T, _LOWEST_RESOLVED_Q_T), rho, k)
        return distribution.bounds(nearby.unbiased_tail(alpha), alpha)


class ConditionalWald(_OnTStatistic):
    def bounds(self, Q_T: float, rho: float, k: int, alpha: float) -> tuple[float, float]:
        return TDistribution(self._estimator, Q_T, rho, k).symmetric_bounds(alpha)

    def p_value(self, fit: TwoStage, b: Array) -> Array:
        at = Rotation(fit).at(b)
        distribution = TDistribution(self._estimator, at.T.item(), at.rho.item(), at.k)
        return distribution.p_value(self.statistic(at))


MILLS_METHODS = [
    *(ConditionalT("ct", "Conditional t", estimator) for estimator in _ESTIMATORS),
    *(ConditionalWald("cw", "Conditional Wald", estimator) for estimator in _ESTIMATORS),
]
