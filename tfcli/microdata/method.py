"""The interface that each test on observations fills. Values b are in the units of `TwoStage`."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from tfcli.inference.sets import accepted_sets, set_quantities
from tfcli.microdata.moreira import Products, Rotation
from tfcli.microdata.two_stage import TwoStage
from tfcli.numerics import Array
from tfcli.numerics.roots import Points
from tfcli.results import Columns, field, spread_out


class DataMethod(ABC):
    name: str
    label: str
    assumes_iid = True

    @abstractmethod
    def cuts(self, fit: TwoStage, alpha: float) -> Array:
        """Every b at which the decision can change."""

    @abstractmethod
    def acceptance(self, given: Products, alpha: float) -> tuple[Array, Array]:
        """The bounds within which `statistic` is accepted. They depend only on Q_T, ρ and k."""

    @abstractmethod
    def statistic(self, products: Products) -> Array: ...

    def p_value(self, fit: TwoStage, b: Array) -> Array | None:
        return None

    def rejects(self, fit: TwoStage, b: Array, alpha: float) -> Array:
        return self.margin(Rotation(fit).at(b), alpha) > 0

    def margin(self, products: Products, alpha: float) -> Array:
        """Positive where the test rejects."""
        lower, upper = self.acceptance(products, alpha)
        statistic = self.statistic(products)
        return np.asarray(np.maximum(lower - statistic, statistic - upper))

    def fields(self, fit: TwoStage, null: float, levels: Sequence[float]) -> Columns:
        at_null = np.array([(null - fit.beta) / fit.se])
        p = self.p_value(fit, at_null)
        columns = {} if p is None else {field(self.name, "p"): p}
        for alpha in levels:
            for quantity, values in self._at_level(fit, at_null, alpha).items():
                columns[field(self.name, quantity, alpha)] = spread_out(values, np.array([True]))
        return columns

    def _at_level(self, fit: TwoStage, at_null: Array, alpha: float) -> Columns:
        sets = accepted_sets(
            Points.of(-self.cuts(fit, alpha)[None]),
            lambda t, row: self.rejects(fit, -t, alpha),
            centre=np.array([fit.beta]),
            scale=np.array([fit.se]),
        )
        return set_quantities(sets, self.rejects(fit, at_null, alpha))
