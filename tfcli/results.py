"""Results under their flat field names: a table of many, and one for Python callers."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tfcli.levels import tag
from tfcli.numerics import Array

Columns = dict[str, Array]
"""Floats, with NaN for missing; or objects (flags, text, sets), with None for missing."""


def field(method: str, quantity: str, alpha: float | None = None) -> str:
    name = f"{method.replace('-', '_')}_{quantity}"
    return name if alpha is None else f"{name}_{tag(alpha)}"


def row_count(columns: Columns) -> int:
    return len(next(iter(columns.values()), ()))


def spread_out(values: Array, where: Array) -> Array:
    """A full column that holds `values` in the rows marked by `where`, and is missing elsewhere."""
    column = np.full(len(where), np.nan if values.dtype.kind == "f" else None)
    column[where] = values
    return column


def is_missing(value: object) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def input_names(own: Iterable[str], fields: Iterable[str]) -> dict[str, str]:
    """New names for the user's own columns that clash with result fields."""
    own, fields = list(own), set(fields)
    taken, renamed = {*own, *fields}, {}
    for name in filter(fields.__contains__, own):
        renamed[name] = name
        while renamed[name] in taken:
            renamed[name] += "_input"
        taken.add(renamed[name])
    return renamed


def columns_of(records: Sequence[Mapping[str, Any]]) -> Columns:
    """Records as columns, in the order in which their fields first appear."""
    columns = {}
    for name in dict.fromkeys(name for record in records for name in record):
        values = [record.get(name) for record in records]
        floats = all(value is None or isinstance(value, float) for value in values)
        columns[name] = np.array(values, float if floats else object)
    return columns


@dataclass(frozen=True)
class Results:
    columns: Columns
    levels: tuple[float, ...]
    methods: dict[str, str]
    """The name and label of each method whose fields are among the columns."""

    def __len__(self) -> int:
        return row_count(self.columns)

    def __getitem__(self, name: str) -> Array:
        return self.columns[name]

    def methods_at(self, alpha: float) -> dict[str, str]:
        """Those of `methods` that cover this level."""
        return {
            name: label
            for name, label in self.methods.items()
            if field(name, "significant", alpha) in self.columns
        }

    def row(self, index: int) -> "Result":
        """One row as plain Python values, with None for whatever is missing."""
        values = {name: column.item(index) for name, column in self.columns.items()}
        return Result({name: None if is_missing(v) else v for name, v in values.items()})


class Result(Mapping[str, Any]):
    """Read-only fields, by attribute or by key: `result.tf_p` or `result["tf_p"]`."""

    __slots__ = ("_fields",)

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self._fields = dict(fields)

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __getattr__(self, name: str) -> Any:
        if name != "_fields" and name in self._fields:
            return self._fields[name]
        raise AttributeError(f"This result has no field {name!r}.")

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __repr__(self) -> str:
        return "Result(\n" + "".join(f"    {k}={v!r},\n" for k, v in self._fields.items()) + ")"
