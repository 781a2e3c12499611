"""pandas DataFrames, and through them Stata files, in and out."""

import io
import re
import warnings
from typing import IO, Any

import numpy as np
import pandas as pd

from tfcli.errors import InputError
from tfcli.files.plain import plain_values
from tfcli.files.printed import is_number
from tfcli.files.table import MAX_COLUMNS, Table, as_text, distinct_names
from tfcli.numerics import Array
from tfcli.results import Columns

_FLAG_FIELD = re.compile(r".+_(significant|fragile)_\d+")
_STATA_NAME_LENGTH, _STATA_LABEL_LENGTH = 32, 80


def table_of(frame: pd.DataFrame) -> Table:
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The data must be a pandas DataFrame, not a {type(frame).__name__}.")
    names = distinct_names(frame.columns)
    return Table({name: _cells(frame.iloc[:, position]) for position, name in enumerate(names)})


def _cells(series: "pd.Series[Any]") -> Array:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "fiub":
        return series.to_numpy()
    return np.where(series.isna(), np.array(None), series.to_numpy(object))


def frame_of(columns: Columns) -> pd.DataFrame:
    """Result fields with pandas' own types: nullable flags, and sets as text."""

    def typed(name: str, column: Array) -> object:
        if column.dtype != object:
            return column
        return pd.array(column, "boolean") if _FLAG_FIELD.fullmatch(name) else plain_values(column)

    return pd.DataFrame({name: typed(name, column) for name, column in columns.items()})


def read_stata(data: bytes) -> Table:
    try:
        with warnings.catch_warnings(action="ignore"):
            frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    except Exception as error:  # pandas raises whatever its parser trips on
        raise InputError("The file is not a readable Stata data set. Save it again.") from error
    if frame.shape[1] > MAX_COLUMNS:
        raise InputError(f"The file has more than the limit of {MAX_COLUMNS:,} columns.")
    if frame.empty:
        raise InputError("The data set has no rows.")
    # Codes stay the numbers, as in Stata's own arithmetic, unless `encode` hid numbers behind them.
    labelled = _value_labels(data)
    numbers = {
        name: cells
        for name, cells in labelled.items()
        if all(map(is_number, set(as_text(cells).tolist()) - {""}))
    }
    return Table(table_of(frame).columns | numbers, labelled=labelled)


def _value_labels(data: bytes) -> dict[str, Array]:
    with (
        warnings.catch_warnings(action="ignore"),
        pd.read_stata(io.BytesIO(data), iterator=True) as reader,
    ):
        try:
            frame = pd.read_stata(io.BytesIO(data)) if reader.value_labels() else pd.DataFrame()
        except ValueError:  # two codes share a label, so only the codes tell them apart
            return {}
    return table_of(frame.select_dtypes("category")).columns


def write_stata(columns: Columns, stream: IO[bytes]) -> None:
    """A heading that is no Stata name is mended, and kept whole as the variable's label."""
    names = _stata_names(list(columns))
    frame = pd.DataFrame(
        {names[name]: _stata_cells(name, cells) for name, cells in columns.items()}
    )
    labels = {new: old[:_STATA_LABEL_LENGTH] for old, new in names.items()}
    with warnings.catch_warnings(action="ignore"):  # of reserved words, which pandas renames
        frame.to_stata(stream, version=118, write_index=False, variable_labels=labels)


def _stata_names(headings: list[str]) -> dict[str, str]:
    names = {h: h for h in headings if re.fullmatch(r"[A-Za-z_]\w{0,31}", h, re.ASCII)}
    for position, heading in enumerate(headings, 1):
        if heading not in names:
            name = re.sub(r"\W+|^(?=\d)", "_", heading, flags=re.ASCII)[:_STATA_NAME_LENGTH]
            while name in names.values():
                name = f"v{position}_{name}"[:_STATA_NAME_LENGTH]
            names[heading] = name
    return {heading: names[heading] for heading in headings}


def _stata_cells(name: str, column: Array) -> Array:
    if column.dtype == object:
        kinds = {type(cell) for cell in plain_values(column)} - {type(None)}
        if str not in kinds and (kinds or _FLAG_FIELD.fullmatch(name)):
            column = np.array(column.tolist(), float)
    if column.dtype.kind == "f":
        return np.where(np.abs(column) < np.finfo(column.dtype).max / 2, column, np.nan)
    return column if column.dtype.kind in "iub" else as_text(column).astype(object)
