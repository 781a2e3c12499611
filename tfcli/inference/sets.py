"""Confidence sets: unions of intervals that may be unbounded, or empty."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tfcli.numerics import Array
from tfcli.numerics.roots import Points
from tfcli.results import Columns


@dataclass(frozen=True, slots=True)
class ConfidenceSet:
    """Disjoint closed intervals in rising order. It prints as `(-inf, -2] U [3, inf)`."""

    pieces: tuple[tuple[float, float], ...]

    @property
    def lower(self) -> float:
        return self.pieces[0][0] if self.pieces else math.nan

    @property
    def upper(self) -> float:
        return self.pieces[-1][1] if self.pieces else math.nan

    @property
    def length(self) -> float:
        return sum(upper - lower for lower, upper in self.pieces)

    def __contains__(self, value: float) -> bool:
        return any(lower <= value <= upper for lower, upper in self.pieces)

    def __format__(self, spec: str) -> str:
        def piece(lower: float, upper: float) -> str:
            left, right = "(" if math.isinf(lower) else "[", ")" if math.isinf(upper) else "]"
            return f"{left}{lower:{spec or '.12g'}}, {upper:{spec or '.12g'}}{right}"

        return " U ".join(piece(*ends) for ends in self.pieces) or "empty"

    def __str__(self) -> str:
        return format(self)


def accepted_sets(
    cuts: Points, rejects: Callable[[Array, Array], Array], centre: Array, scale: Array
) -> list[ConfidenceSet]:
    """Each row's values β₀ = centre − scale·t that `rejects(t, row)` lets stand.

    The cuts must include every t at which the decision changes; spare ones do no harm.
    """
    finite = np.isfinite(cuts.x)
    whole_line = Points.of(np.tile([-np.inf, np.inf], (len(centre), 1)))
    row, start, end = (Points(cuts.row[finite], -cuts.x[finite]) | whole_line).stretches()
    # Trying the middle on an asinh scale keeps long stretches and rays within the floats' reach.
    low, high = np.arcsinh(start), np.arcsinh(end)
    low = np.where(np.isinf(low), np.minimum(high, 0) - 2, low)
    high = np.where(np.isinf(high), np.maximum(low, 0) + 2, high)
    accepted = ~rejects(-np.sinh((low + high) / 2), row)

    continues = accepted[:-1] & accepted[1:] & (row[:-1] == row[1:])
    opens, closes = accepted & ~np.append(False, continues), accepted & ~np.append(continues, False)
    row = row[opens]
    lower, upper = (centre[row] + scale[row] * ends for ends in (start[opens], end[closes]))
    pieces = tuple(zip(lower.tolist(), upper.tolist(), strict=True))
    first = np.searchsorted(row, np.arange(len(centre) + 1)).tolist()
    return [ConfidenceSet(pieces[i:j]) for i, j in pairwise(first)]


def set_quantities(sets: list[ConfidenceSet], significant: Array) -> Columns:
    return {
        "lower": np.array([each.lower for each in sets], float),
        "upper": np.array([each.upper for each in sets], float),
        "set": np.fromiter(sets, object, len(sets)),
        "significant": significant,
    }


def with_set(interval: Columns) -> Columns:
    """An interval's quantities, and the interval as a set too."""
    ends = zip(interval["lower"].tolist(), interval["upper"].tolist(), strict=True)
    return interval | {"set": np.fromiter((ConfidenceSet((piece,)) for piece in ends), object)}
