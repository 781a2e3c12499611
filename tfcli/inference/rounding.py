"""Numbers known only to their printed digits: 0.03 stands for 0.025 to 0.035."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from itertools import product

import numpy as np

from tfcli.numerics import Array

_STORAGE_ERROR = 1e-6  # single precision, Stata's default, prints more digits than it holds


@dataclass(frozen=True)
class Rounded:
    value: Array
    low: Array
    high: Array

    @staticmethod
    def within(value: Array, half_unit: Array | float = 0.0) -> "Rounded":
        return Rounded(value, value - half_unit, value + half_unit)

    @staticmethod
    def through(function: Callable[..., Array], *numbers: "Rounded") -> "Rounded":
        """The range of a function that is monotone in each of its arguments."""
        corners = [function(*ends) for ends in product(*((n.low, n.high) for n in numbers))]
        value = function(*(number.value for number in numbers))
        return Rounded(value, reduce(np.minimum, corners), reduce(np.maximum, corners))

    @property
    def known(self) -> Array:
        return ~np.isnan(self.value)

    @property
    def may_be_zero(self) -> Array:
        return (self.low <= 0) & (self.high >= 0)

    def __abs__(self) -> "Rounded":
        ends = np.abs([self.low, self.high])
        return Rounded(np.abs(self.value), ends.min(axis=0) * ~self.may_be_zero, ends.max(axis=0))

    def contradicts(self, other: "Rounded") -> Array:
        """Where both are known and no number rounds to both."""
        slack = _STORAGE_ERROR * np.abs(self.value)
        return np.asarray((self.low > other.high + slack) | (other.low > self.high + slack))

    def replaced(self, where: Array, other: "Rounded") -> "Rounded":
        return Rounded(
            np.where(where, other.value, self.value),
            np.where(where, other.low, self.low),
            np.where(where, other.high, self.high),
        )

    def without(self, where: Array) -> "Rounded":
        return self.replaced(where, Rounded.within(np.array(np.nan)))
