"""The interface that each method of inference fills."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tfcli.inference.estimates import Estimates
from tfcli.numerics import Array
from tfcli.results import Columns, field, spread_out


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    needs: Literal["se", "F", "r"]
    """The last of SE, F and r that the method must know."""
    at_level: Callable[[Estimates, float], Columns]
    """`lower`, `upper`, `significant` and any further quantities."""
    p_value: Callable[[Estimates, Sequence[float]], Array] | None = None
    covers: Callable[[float], bool] = lambda alpha: True

    def can_assess(self, estimates: Estimates) -> Array:
        return np.asarray(~np.isnan(getattr(estimates, self.needs)))

    @np.errstate(divide="ignore", invalid="ignore", over="ignore")
    def fields(self, estimates: Estimates, rows: Array, levels: Sequence[float]) -> Columns:
        """The method's result fields, which are missing outside `rows`."""
        chosen, columns = estimates.take(rows), {}
        if self.p_value:
            columns[field(self.name, "p")] = spread_out(self.p_value(chosen, levels), rows)
        for alpha in filter(self.covers, levels):
            for quantity, values in self.at_level(chosen, alpha).items():
                columns[field(self.name, quantity, alpha)] = spread_out(values, rows)
        return columns
