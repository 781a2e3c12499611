"""Cubic interpolation through the four nearest nodes, so that a kink disturbs only itself."""

import numpy as np

from tfcli.numerics import Array


class Cubic:
    """A function through the points (x, y), with x rising. It is constant beyond them."""

    def __init__(self, x: Array, y: Array) -> None:
        self._x = x
        self._differences = [y]  # Newton's divided differences, of orders 0 to 3
        for order in (1, 2, 3):
            self._differences.append(np.diff(self._differences[-1]) / (x[order:] - x[:-order]))

    def __call__(self, at: Array) -> Array:
        at = np.clip(at, self._x[0], self._x[-1])
        first = np.clip(np.searchsorted(self._x, at) - 2, 0, len(self._x) - 4)
        value = self._differences[3][first]
        for order in (2, 1, 0):
            value = value * (at - self._x[first + order]) + self._differences[order][first]
        return np.asarray(value)


def bicubic(values: Array, row: Array, column: Array) -> Array:
    """Interpolate an evenly spaced grid at fractional indices. It is constant beyond its edges."""
    top, row_weights = _stencil(row, values.shape[0])
    left, column_weights = _stencil(column, values.shape[1])
    total = np.zeros(np.shape(row))
    for down, weight in enumerate(row_weights):
        total += weight * sum(
            w * values[top + down, left + j] for j, w in enumerate(column_weights)
        )
    return total


def _stencil(index: Array, size: int) -> tuple[Array, list[Array]]:
    """The first of the four nodes round each index, and their Lagrange weights."""
    index = np.clip(index, 0, size - 1)
    first = np.clip(index.astype(int) - 1, 0, size - 4)
    a, b, c, d = (index - first - node for node in range(4))
    return first, [-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6]
