"""The standard normal distribution on arrays, from the standard library's scalar functions."""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from tfcli.numerics import Array


def _each(function: Callable[[float], float], x: ArrayLike) -> Array:
    values = np.asarray(x, dtype=float)
    results = np.fromiter(map(function, values.ravel().tolist()), float, values.size)
    return results.reshape(values.shape)


def pdf(x: Array) -> Array:
    return np.asarray(np.exp(-x * x / 2) / math.sqrt(2 * math.pi))


def cdf(x: Array | float) -> Array:
    return _each(math.erfc, -x / math.sqrt(2)) / 2


def quantile(p: Array | float) -> Array:
    return _each(NormalDist().inv_cdf, p)


def two_sided_p(statistic: Array) -> Array:
    return 2 * cdf(-np.abs(statistic))
