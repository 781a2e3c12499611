"""The tables as CSV files: their names, their text, and reading them back with checks."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from tfcli.critical.curve import Curve
from tfcli.critical.p_surface import F0_GRID, T_AR_GRID, Plateaus
from tfcli.errors import InputError
from tfcli.levels import z_value
from tfcli.numerics import Array

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the tables inside the package; a checkout holds them beside it.
SHIPPED = PACKAGE / "tables" if (PACKAGE / "tables").is_dir() else PACKAGE.parent / "tables"

PLATEAUS_FILE = "plateaus.csv"
RATIOS_FILE = "p_value_ratios.csv"

_CURVE_COLUMNS = ("F", "critical_value", "factor")
_PLATEAU_COLUMNS = ("alpha", *_CURVE_COLUMNS)
_RATIO_COLUMNS = ("t_ar", "f0", "ratio")
_CLOSING_F = 1e10  # a last row, so that linear interpolation follows the plateau


class DamagedTable(InputError):
    def __init__(self, path: Path, fault: str) -> None:
        super().__init__(
            f"The table {path} is damaged: {fault}. Reinstall tfiv, or replace it with the one "
            "that `tfiv build-tables --out DIR` writes."
        )


def tf_file(alpha: float) -> str:
    return f"tf_{alpha}.csv"


def four_crossing_file(alpha: float) -> str:
    return f"four_crossing_{alpha}.csv"


def curve_text(curve: Curve) -> str:
    F, critical = np.append(curve.F, _CLOSING_F), np.append(curve.critical, curve.plateau)
    return _text(_CURVE_COLUMNS, F, critical, (critical / curve.z).round(10))


def read_curve(path: Path, alpha: float) -> Curve:
    F, critical, factor = _read(path, _CURVE_COLUMNS)
    gap = F[:-1] - z_value(alpha) ** 2
    if F[-1] != _CLOSING_F or critical[-1] != critical[-2] or not 0 < gap[0] < 1e-4:
        raise DamagedTable(path, "rows are missing at its start or end")
    if not ((gap[1:] > gap[:-1]) & (gap[1:] < 1.1 * gap[:-1])).all():
        raise DamagedTable(path, "rows are missing or out of order")
    _check_factors(path, critical, factor, z_value(alpha))
    return Curve(alpha, F[:-1], critical[:-1])


def plateaus_text(plateaus: Plateaus) -> str:
    return _text(_PLATEAU_COLUMNS, plateaus.alpha, plateaus.F, plateaus.critical, plateaus.factor)


def read_plateaus(path: Path) -> Plateaus:
    alpha, F, critical, factor = _read(path, _PLATEAU_COLUMNS)
    if not (0 < alpha[0] < 2e-6 and (np.diff(alpha) > 0).all() and alpha[-1] == 0.05):
        raise DamagedTable(path, "rows are missing or out of order")
    _check_factors(path, critical, factor, np.array([z_value(level) for level in alpha]))
    return Plateaus(alpha, F, critical, factor)


def ratios_text(ratios: Array) -> str:
    t_ar, f0 = np.meshgrid(T_AR_GRID, F0_GRID, indexing="ij")
    return _text(_RATIO_COLUMNS, *(grid.ravel().round(8) for grid in (t_ar, f0, ratios)))


def read_ratios(path: Path) -> Array:
    ratios = _read(path, _RATIO_COLUMNS)[2]
    if ratios.size != T_AR_GRID.size * F0_GRID.size:
        raise DamagedTable(path, "rows are missing")
    grid = ratios.reshape(T_AR_GRID.size, F0_GRID.size)
    if (np.abs(grid - 1.5) > 0.5001).any() or (np.diff(grid, axis=1) > 1e-4).any():
        raise DamagedTable(path, "its ratios do not fall from 2 to 1")
    return np.asarray(grid)


def _text(names: Sequence[str], *columns: Array) -> str:
    rows = (",".join(map(repr, row)) for row in np.column_stack(columns).tolist())
    return "\n".join([",".join(names), *rows, ""])


def _read(path: Path, names: Sequence[str]) -> Array:
    try:
        header, *lines = path.read_text(encoding="ascii").splitlines()
        with warnings.catch_warnings(action="ignore"):  # of an empty table, refused below
            values = np.loadtxt(lines, delimiter=",", ndmin=2)
    except OSError as error:
        raise DamagedTable(path, f"it cannot be opened ({error.strerror})") from error
    except ValueError as error:
        raise DamagedTable(path, "it is not a table of numbers") from error
    if header != ",".join(names) or values.shape[1] != len(names):
        raise DamagedTable(path, f"its columns are not {', '.join(names)}")
    if len(values) < 100 or not np.isfinite(values).all():
        raise DamagedTable(path, "numbers are missing")
    return values.T


def _check_factors(path: Path, critical: Array, factor: Array, z: Array | float) -> None:
    if not np.allclose(critical, factor * z, rtol=1e-9, atol=0):
        raise DamagedTable(path, "its factors do not match its critical values")
