"""The curves and p-values that everything else uses, each loaded or built once."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from tfcli.critical import p_surface, store
from tfcli.critical.curve import Curve
from tfcli.critical.plateau import build_tf
from tfcli.errors import InputError
from tfcli.levels import DEFAULT_LEVELS, percent
from tfcli.numerics import Array

TABULATED_LEVELS = DEFAULT_LEVELS
EXTENDED_LEVEL = 0.01


@cache
def tf_curve(alpha: float) -> Curve:
    if alpha in TABULATED_LEVELS:
        return store.read_curve(store.SHIPPED / store.tf_file(alpha), alpha)
    return build_tf(alpha).curve


@cache
def four_crossing_curve(alpha: float) -> Curve:
    if alpha not in TABULATED_LEVELS:
        raise InputError(f"VtF has no table at {percent(alpha)}. Use alpha 0.05 or 0.01.")
    return store.read_curve(store.SHIPPED / store.four_crossing_file(alpha), alpha)


def has_extended_curve(alpha: float) -> bool:
    return alpha == EXTENDED_LEVEL or alpha >= 0.05


def extended_curve(alpha: float) -> Curve:
    """The four-crossing curve at 1%. At 5% and above, tF already ends at z and stands as it is."""
    if not has_extended_curve(alpha):
        raise InputError(f"Extended tF has no table at {percent(alpha)}. Use alpha 0.01.")
    return four_crossing_curve(alpha) if alpha == EXTENDED_LEVEL else tf_curve(alpha)


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def vtf_critical(alpha: float, F: Array, rho: Array) -> Array:
    """1/c(ρ, F) = 1/c̃(F/ρ²) + (1 − ρ²)/F, where c̃ is the four-crossing curve."""
    four_crossing = four_crossing_curve(alpha)(F / (rho**2 + 1e-300))
    critical = (four_crossing**-2.0 + (1 - rho**2) / F) ** -0.5
    return np.where(np.isinf(four_crossing), np.inf, critical)


def tf_p_value(t: Array, F: Array, levels: Iterable[float] = ()) -> Array:
    """The p-value, kept on the same side as the test's own flag of each level in use."""
    p = p_surface.p_value(t, F, *_p_tables())
    for alpha in {*TABULATED_LEVELS, *levels}:
        rejects = np.abs(t) > tf_curve(alpha)(F)
        p = np.where(rejects, np.minimum(p, alpha * (1 - 1e-9)), np.maximum(p, alpha * (1 + 1e-9)))
    return p


@cache
def _p_tables() -> tuple[Array, p_surface.Plateaus]:
    return (
        store.read_ratios(store.SHIPPED / store.RATIOS_FILE),
        store.read_plateaus(store.SHIPPED / store.PLATEAUS_FILE),
    )
