"""Every table that tfiv ships: how to build it, and how to compare it with a stored copy."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from tfcli.asymptotics.worst_case import NullPoint
from tfcli.critical import store
from tfcli.critical.curve import Curve
from tfcli.critical.four_crossing import build_four_crossing
from tfcli.critical.lookup import TABULATED_LEVELS
from tfcli.critical.p_surface import build_plateaus, build_ratios
from tfcli.critical.plateau import build_tf
from tfcli.critical.size_check import worst_points
from tfcli.numerics import Array

Track = Callable[[Iterator[NullPoint]], Iterable[NullPoint]]


@dataclass(frozen=True)
class BuiltTable:
    text: str
    distance_from: Callable[[Path], float]
    """The largest relative difference from a stored copy."""
    tolerance: float
    findings: dict[str, Any] = field(default_factory=dict)


def builders(levels: Iterable[float] | None) -> dict[str, Callable[[Track], BuiltTable]]:
    """By file name: the tF tables for `levels`, or else every shipped table."""
    tables = {store.tf_file(a): partial(_tf, a) for a in levels or TABULATED_LEVELS}
    if levels:
        return dict(tables)
    tables |= {store.four_crossing_file(a): partial(_four_crossing, a) for a in TABULATED_LEVELS}
    return {**tables, store.PLATEAUS_FILE: _plateaus, store.RATIOS_FILE: _ratios}


def _tf(alpha: float, track: Track) -> BuiltTable:
    built = build_tf(alpha)
    worst = max(track(worst_points(built.curve)), key=lambda point: point.rejection_probability)
    findings = {
        "alpha": alpha,
        "plateau_start": built.curve.plateau_start,
        "plateau": built.curve.plateau,
        "ended_by": built.ended_by,
        "rejection_probability": worst.rejection_probability,
        "rho": worst.rho,
        "f0": worst.f0,
    }
    return BuiltTable(store.curve_text(built.curve), partial(_apart, built.curve), 1e-7, findings)


def _four_crossing(alpha: float, track: Track) -> BuiltTable:
    # Another machine may thin this curve to other nodes, which are good to 1e-6 on both sides.
    curve = build_four_crossing(alpha)
    return BuiltTable(store.curve_text(curve), partial(_apart, curve), 1e-5, {"alpha": alpha})


def _plateaus(track: Track) -> BuiltTable:
    built = build_plateaus()

    def distance(path: Path) -> float:
        stored = store.read_plateaus(path)
        return max(_distance(getattr(stored, name), column) for name, column in vars(built).items())

    return BuiltTable(store.plateaus_text(built), distance, 1e-7)


def _ratios(track: Track) -> BuiltTable:
    built = build_ratios()
    return BuiltTable(
        store.ratios_text(built), lambda p: _distance(store.read_ratios(p), built), 1e-7
    )


def _apart(curve: Curve, path: Path) -> float:
    stored = store.read_curve(path, curve.alpha)
    F = np.append(curve.F, stored.F)
    return _distance(stored(F), curve(F))


def _distance(stored: Array, built: Array) -> float:
    return float(np.abs(stored / built - 1).max()) if stored.shape == built.shape else np.inf
