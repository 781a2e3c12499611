"""Significance levels: their range, their normal critical value and their names."""

from collections.abc import Iterable, Iterator, Set

import numpy as np

from tfcli.errors import InputError
from tfcli.numerics import normal

DEFAULT_LEVELS = (0.05, 0.01)
LOWEST_LEVEL, HIGHEST_LEVEL = 0.0001, 0.5


def check_levels(alpha: float | Iterable[float]) -> tuple[float, ...]:
    """The distinct levels asked for, in the order given."""
    try:
        given = np.ravel(
            np.array(list(alpha) if isinstance(alpha, Iterator | Set) else alpha, float)
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"The level alpha must be a number, not {alpha!r}.") from error
    levels = tuple(dict.fromkeys(round(level, 12) for level in given.tolist()))  # as for 1 - 0.95
    if not levels:
        raise InputError("Give at least one level alpha, such as 0.05.")
    for level in levels:
        if not LOWEST_LEVEL <= level <= HIGHEST_LEVEL:
            raise InputError(
                f"The level alpha must lie between {LOWEST_LEVEL} and {HIGHEST_LEVEL}, "
                f"not {level:g}. For 5%, give 0.05."
            )
    return levels


def z_value(alpha: float) -> float:
    """The conventional two-sided critical value: 1.959964 at 0.05."""
    return -float(normal.quantile(alpha / 2))


def tag(alpha: float) -> str:
    """The level as it ends a field's name: 05, 10, 005."""
    return np.format_float_positional(alpha, min_digits=2).removeprefix("0.")


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"
