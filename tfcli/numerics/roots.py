"""Bracketed roots and peaks of many functions at once.

A function is called as `function(x, *args)`, element by element, with the arguments cut down to
the elements still being solved.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tfcli.numerics import Array

Function = Callable[..., Array]


@np.errstate(all="ignore")
def find_root(
    function: Function, low: ArrayLike, high: ArrayLike, *args: ArrayLike, tolerance: float = 1e-13
) -> Array:
    """Where `function > 0` changes between `low` and `high`, by Chandrupatla's (1997) method.

    Where it does not change, the answer is the end at which the function is nearer to zero.
    """
    given = np.broadcast_arrays(np.asarray(low, float), np.asarray(high, float), *args)
    a, b, *rest = (array.ravel() for array in given)
    fa, fb = function(a, *rest), function(b, *rest)
    root = np.where(np.abs(fa) < np.abs(fb), a, b)
    index = np.arange(root.size)
    step = np.full(root.size, 0.5)
    unsolved = (fa > 0) != (fb > 0)
    while unsolved.any():
        index, step, a, b, fa, fb, *rest = (v[unsolved] for v in (index, step, a, b, fa, fb, *rest))
        x = a + step * (b - a)
        fx = function(x, *rest)
        same_side = (fx > 0) == (fa > 0)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx
        root[index] = np.where(np.abs(fa) < np.abs(fb), a, b)

        least_step = tolerance * (np.abs(a) + 1e-3) / np.abs(b - a)
        unsolved = least_step < 0.5
        position, rise = (a - b) / (c - b), (fa - fb) / (fc - fb)
        parabola_fits = (rise**2 < position) & ((1 - rise) ** 2 < 1 - position)
        by_parabola = fa / (fb - fa) * fc / (fb - fc)
        by_parabola += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        step = np.clip(np.where(parabola_fits, by_parabola, 0.5), least_step, 1 - least_step)
    return root.reshape(given[0].shape)


def find_peak(function: Function, low: Array, high: Array, *args: Array, steps: int = 30) -> Array:
    """Where a function with one peak between `low` and `high` has it, by golden sections."""
    golden = (np.sqrt(5) - 1) / 2
    best = low + golden * (high - low)
    height = function(best, *args)
    for _ in range(steps):
        trial = low + high - best
        trial_height = function(trial, *args)
        better = trial_height > height
        best, worse = np.where(better, trial, best), np.where(better, best, trial)
        height = np.maximum(height, trial_height)
        low, high = np.where(worse < best, worse, low), np.where(worse < best, high, worse)
    return np.asarray(best)


def maximise(function: Function, grid: Array, rounds: int) -> tuple[float, float]:
    """The place and height of one function's maximum, by zooming in on a grid's best point."""
    for _ in range(rounds):
        heights = function(grid)
        best = int(np.argmax(heights))
        place = float(grid[best])
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 17)
    return place, float(heights[best])


class Points(NamedTuple):
    """Any number of points for each row."""

    row: Array
    x: Array

    def __or__(self, other: "Points") -> "Points":
        """Both lots, sorted by row and then by x."""
        row, x = np.concatenate([self.row, other.row]), np.concatenate([self.x, other.x])
        order = np.lexsort((x, row))
        return Points(row[order], x[order])

    @staticmethod
    def of(grid: Array) -> "Points":
        return Points(np.repeat(np.arange(len(grid)), grid.shape[1]), grid.ravel())

    def stretches(self) -> tuple[Array, Array, Array]:
        """The row, start and end of each stretch between sorted neighbours."""
        within = (self.row[:-1] == self.row[1:]) & (self.x[:-1] < self.x[1:])
        return self.row[:-1][within], self.x[:-1][within], self.x[1:][within]


def scan(function: Function, grid: Array, *args: Array) -> Points:
    """The roots, and the near misses, of one function for each sorted row of `grid`.

    Two roots can hide between neighbouring nodes. So wherever the function turns back close to
    zero, the turning point is found and joins the nodes.
    """
    nodes = Points.of(grid)
    distinct = np.diff(grid, prepend=np.nan).ravel() != 0
    row, x = nodes.row[distinct], nodes.x[distinct]
    value = function(x, *(arg[row] for arg in args))

    side = np.where(value[1:-1] > 0, 1.0, -1.0)
    before, here, after = side * value[:-2], side * value[1:-1], side * value[2:]
    steepest = np.maximum((before - here) / np.diff(x)[:-1], (after - here) / np.diff(x)[1:])
    turns_back = (row[:-2] == row[2:]) & (here < before) & (here <= after)
    turn = np.flatnonzero(turns_back & (here < steepest * (x[2:] - x[:-2])))
    turn_args = [arg[row[turn]] for arg in args]
    turn_x = x[turn]
    if turn.size:
        turn_x = find_peak(
            lambda at: -side[turn] * function(at, *turn_args), x[turn], x[turn + 2], steps=20
        )
    turns = Points(row[turn], turn_x)

    place = turn + 1 + (turn_x > x[turn + 1])
    positive = np.insert(value > 0, place, function(turn_x, *turn_args) > 0)
    row, x = np.insert(row, place, turns.row), np.insert(x, place, turn_x)
    cell = np.flatnonzero((row[:-1] == row[1:]) & (positive[:-1] != positive[1:]))
    roots = find_root(function, x[cell], x[cell + 1], *(arg[row[cell]] for arg in args))
    return Points(row[cell], roots) | turns
